package io.backlight.config.internal.logging;

import io.backlight.api.Text;
import io.backlight.support.log.Log;
import io.backlight.support.log.LogLevels;
import io.backlight.support.log.LogLevels.Threshold;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Lays the configured levels over those that Java was started with, and the shell's over both. Thread-safe. */
final class LogLevelControl implements AutoCloseable {
    private static final Log LOG = Log.of(LogLevelControl.class);

    private final Map<String, Threshold> atStart = LogLevels.get();
    private final BiConsumer<Duration, Runnable> timer;
    private final Map<String, Threshold> chosen = new TreeMap<>();
    private Duration detailFor = Duration.ZERO;
    private long changes;

    LogLevelControl(BiConsumer<Duration, Runnable> timer) {
        this.timer = timer;
    }

    synchronized void configure(LogSettings settings) {
        detailFor = settings.detailFor();
        chosen.clear();
        chosen.putAll(settings.levels());
        apply();
    }

    synchronized void set(String bundle, Threshold level) {
        if (bundle.equals(LogLevels.ALL)) {
            chosen.clear();
        }
        chosen.put(bundle, level);
        apply();
    }

    @Override
    public synchronized void close() {
        changes++;
        LogLevels.set(atStart);
    }

    private void apply() {
        long change = ++changes;
        Map<String, Threshold> levels = new TreeMap<>(atStart);
        levels.putAll(chosen);
        if (!levels.equals(LogLevels.get())) {
            LogLevels.set(levels);
            LOG.info("Log levels: " + describe(levels));
        }
        if (!detailFor.isZero() && chosen.values().stream().anyMatch(LogLevelControl::isDetail)) {
            timer.accept(detailFor, () -> endDetail(change));
        }
    }

    private synchronized void endDetail(long change) {
        if (change == changes) {
            chosen.values().removeIf(LogLevelControl::isDetail);
            apply();
        }
    }

    private static boolean isDetail(Threshold level) {
        return level == Threshold.DEBUG || level == Threshold.TRACE;
    }

    private static String describe(Map<String, Threshold> levels) {
        Map<String, Threshold> all = new TreeMap<>(levels);
        all.putIfAbsent(LogLevels.ALL, Threshold.INFO);
        return all.entrySet().stream()
                .map(level -> level.getKey() + " " + Text.keyword(level.getValue()))
                .collect(Collectors.joining(", "));
    }
}
