package io.backlight.launcher.update;

import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;

/** How an attempt ended, or why the launcher left a set by itself. */
record UpdateResult(String attempt, Kind kind, Instant time, String detail) {
    enum Kind {
        INSTALLED,
        /** The set before runs, as was asked for. */
        REVERTED,
        /** The set before runs, as the newer one failed. */
        UNDONE,
        /** Nothing was stopped. */
        REFUSED
    }

    static UpdateResult of(String attempt, Kind kind, String detail) {
        return new UpdateResult(attempt, kind, Instant.now(), detail);
    }

    static UpdateResult unasked(String detail) {
        return of(UUID.randomUUID().toString(), Kind.UNDONE, detail);
    }

    Map<String, String> fields() {
        return Map.of(
                "attempt",
                attempt,
                "result",
                kind.name().toLowerCase(Locale.ROOT),
                "time",
                time.toString(),
                "detail",
                detail);
    }
}
