package io.backlight.launcher.update;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that is stored of updates, in one file. A set on trial is never part of it, so a start always finds a set that
 * has passed.
 *
 * @param installation a digest of the shipped bundles that the sets were made for
 * @param ifInterrupted while a trial is under way, what to report should the process end
 * @param results the latest, oldest first
 */
record UpdateState(
        String installation,
        BundleSet current,
        @Nullable BundleSet previous,
        @Nullable UpdateResult ifInterrupted,
        List<UpdateResult> results) {
    static final UpdateState NONE = new UpdateState("", BundleSet.SHIPPED, null, null, List.of());

    private static final String FORMAT = "1";
    private static final int MAX_RESULTS = 32;

    UpdateState onTrial(String shipped, UpdateResult interrupted) {
        return new UpdateState(shipped, current, previous, interrupted, results);
    }

    UpdateState withSets(String shipped, BundleSet now, @Nullable BundleSet before) {
        return new UpdateState(shipped, now, before, ifInterrupted, results);
    }

    /** Also ends the trial, if there is one. */
    UpdateState with(UpdateResult result) {
        List<UpdateResult> all =
                new ArrayList<>(results.subList(Math.max(0, results.size() + 1 - MAX_RESULTS), results.size()));
        all.add(result);
        return new UpdateState(installation, current, previous, null, List.copyOf(all));
    }

    Properties encode() {
        Properties file = new Properties();
        file.putAll(Map.of("format", FORMAT, "installation", installation));
        put(file, "current.", current);
        if (previous != null) {
            put(file, "previous.", previous);
        }
        if (ifInterrupted != null) {
            put(file, "interrupted.", ifInterrupted.fields());
        }
        for (int i = 0; i < results.size(); i++) {
            put(file, "result." + i + ".", results.get(i).fields());
        }
        file.put("entries", Integer.toString(file.size()));
        return file;
    }

    /** Throws an unchecked exception if the file is not as {@link #encode} made it. */
    static UpdateState decode(Properties file) {
        if (!FORMAT.equals(file.getProperty("format"))
                || !Integer.toString(file.size() - 1).equals(file.getProperty("entries"))) {
            throw new IllegalArgumentException("it is incomplete, or not of format " + FORMAT);
        }
        List<UpdateResult> results = new ArrayList<>();
        while (file.containsKey("result." + results.size() + ".attempt")) {
            results.add(result(file, "result." + results.size() + "."));
        }
        return new UpdateState(
                text(file, "installation"),
                set(file, "current."),
                file.containsKey("previous.name") ? set(file, "previous.") : null,
                file.containsKey("interrupted.attempt") ? result(file, "interrupted.") : null,
                List.copyOf(results));
    }

    private static void put(Properties file, String prefix, BundleSet set) {
        put(file, prefix, Map.of("name", set.name(), "id", set.id()));
        put(file, prefix + "package.", set.packageVersions());
        put(file, prefix + "jar.", set.jarDigests());
    }

    private static void put(Properties file, String prefix, Map<String, String> values) {
        values.forEach((key, value) -> file.put(prefix + key, value));
    }

    private static BundleSet set(Properties file, String prefix) {
        return new BundleSet(
                text(file, prefix + "name"),
                text(file, prefix + "id"),
                below(file, prefix + "package."),
                below(file, prefix + "jar."));
    }

    private static UpdateResult result(Properties file, String prefix) {
        return new UpdateResult(
                text(file, prefix + "attempt"),
                UpdateResult.Kind.valueOf(text(file, prefix + "result").toUpperCase(Locale.ROOT)),
                Instant.parse(text(file, prefix + "time")),
                text(file, prefix + "detail"));
    }

    private static Map<String, String> below(Properties file, String prefix) {
        Map<String, String> values = new TreeMap<>();
        file.stringPropertyNames().stream()
                .filter(key -> key.startsWith(prefix))
                .forEach(key -> values.put(key.substring(prefix.length()), text(file, key)));
        return values;
    }

    private static String text(Properties file, String key) {
        return Objects.requireNonNull(file.getProperty(key), "it lacks " + key);
    }
}
