package io.backlight.mqtt.admin.internal.action;

import io.backlight.api.Text;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Keeps the gateway's lines from now on, where no launcher does: in Karaf and Kura they pass {@code java.util.logging}. */
public final class ContainerLog extends Handler implements Supplier<List<String>> {
    private static final int MAX_LINES = 200;

    private final Logger logger = Logger.getLogger("io.backlight");
    private final Deque<String> lines = new ArrayDeque<>();

    private ContainerLog() {}

    public static ContainerLog open() {
        ContainerLog log = new ContainerLog();
        log.logger.addHandler(log);
        return log;
    }

    @Override
    public synchronized void publish(LogRecord entry) {
        String origin = String.valueOf(entry.getLoggerName());
        lines.add(Text.oneLine(entry.getInstant().truncatedTo(ChronoUnit.MILLIS) + " " + entry.getLevel() + " ["
                + origin.substring(origin.lastIndexOf('.') + 1) + "] " + entry.getMessage()
                + (entry.getThrown() == null ? "" : ": " + entry.getThrown())));
        if (lines.size() > MAX_LINES) {
            lines.remove();
        }
    }

    @Override
    public synchronized List<String> get() {
        return List.copyOf(lines);
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        logger.removeHandler(this);
    }
}
