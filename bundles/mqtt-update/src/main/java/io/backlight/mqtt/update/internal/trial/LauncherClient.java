package io.backlight.mqtt.update.internal.trial;

import io.backlight.api.InstalledUpdate;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** Calls the launcher's {@code UpdateService}, with which this bundle shares only the JDK's types. No call blocks. */
public record LauncherClient(Function<Map<String, String>, Map<String, Object>> service) {
    public static final String FILTER = "(backlight.updates=true)";

    public LauncherStatus status() {
        return LauncherStatus.of(service.apply(Map.of()));
    }

    /** The package's jars must lie in the staging folder. */
    public void install(String attempt, Duration limit, TrialDemands demands, InstalledUpdate update) {
        order(
                attempt,
                limit,
                demands,
                Map.of("do", "install", "package", update.name(), "version", update.version(), "id", update.id()));
    }

    public void revert(String attempt, Duration limit, TrialDemands demands) {
        order(attempt, limit, demands, Map.of("do", "revert"));
    }

    /** With nothing lacking, the set is kept. */
    void report(String attempt, String lacking) {
        var unused = service.apply(Map.of("do", "report", "attempt", attempt, "lacking", lacking));
    }

    private void order(String attempt, Duration limit, TrialDemands demands, Map<String, String> what) {
        Map<String, String> call = new HashMap<>(what);
        call.putAll(Map.of("attempt", attempt, "seconds", Long.toString(limit.toSeconds()), "note", demands.toNote()));
        var unused = service.apply(call);
    }
}
