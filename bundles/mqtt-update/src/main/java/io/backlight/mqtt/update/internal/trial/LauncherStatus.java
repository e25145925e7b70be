package io.backlight.mqtt.update.internal.trial;

import io.backlight.api.InstalledUpdate;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * What the launcher says of its sets.
 *
 * @param running empty while only the shipped bundles run
 * @param set a fingerprint of all the bundles that run
 * @param attempt the one under way; empty for none
 * @param note what was handed in with that attempt
 * @param staging where to leave the jars of a package
 * @param results oldest first
 */
public record LauncherStatus(
        Optional<InstalledUpdate> running,
        String set,
        boolean onTrial,
        String attempt,
        String note,
        Path staging,
        List<AttemptResult> results) {
    /** The result is {@code installed}, {@code reverted}, {@code undone} or {@code refused}. */
    public record AttemptResult(String attempt, String result, Instant time, String detail) {}

    static LauncherStatus of(Map<String, Object> status) {
        boolean onTrial = text(status, "trial").equals("true");
        List<AttemptResult> results = new ArrayList<>();
        for (Object each : (List<?>) status.getOrDefault("results", List.of())) {
            Map<?, ?> result = (Map<?, ?>) each;
            results.add(new AttemptResult(
                    text(result, "attempt"),
                    text(result, "result"),
                    Instant.parse(text(result, "time")),
                    text(result, "detail")));
        }
        return new LauncherStatus(
                Optional.of(new InstalledUpdate(
                                text(status, "package"), text(status, "version"), text(status, "id"), onTrial))
                        .filter(update -> !update.name().isEmpty()),
                text(status, "set"),
                onTrial,
                text(status, "attempt"),
                text(status, "note"),
                Path.of(text(status, "staging")),
                results);
    }

    public boolean isBusy() {
        return !attempt.isEmpty();
    }

    public Optional<AttemptResult> resultOf(String name) {
        return results.stream().filter(result -> result.attempt().equals(name)).findAny();
    }

    private static String text(Map<?, ?> members, String key) {
        return Objects.toString(members.get(key), "");
    }
}
