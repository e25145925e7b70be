package io.backlight.cli.update;

import io.backlight.cli.model.VerbFailure;
import io.backlight.fleet.JsonValue;

/**
 * How it went for one gateway.
 *
 * @param status the last that it gave; missing where it is not known what it runs
 */
public record GatewayOutcome(String gateway, Verdict verdict, String detail, JsonValue status) {
    public enum Verdict {
        INSTALLED(0),
        REVERTED(0),
        /** There was nothing to do. */
        UNCHANGED(0),
        /** It was not tried, as another had failed. */
        SKIPPED(0),
        REFUSED(VerbFailure.REFUSED),
        UNDONE(VerbFailure.REFUSED),
        OFFLINE(VerbFailure.NO_ANSWER),
        NO_ANSWER(VerbFailure.NO_ANSWER);

        private final int exitStatus;

        Verdict(int exitStatus) {
            this.exitStatus = exitStatus;
        }

        public int exitStatus() {
            return exitStatus;
        }
    }

    public boolean hasFailed() {
        return verdict.exitStatus() != 0;
    }

    /** Alike on gateways that run the same bundles; empty where that is not known. */
    public String set() {
        return status.get("set").text();
    }

    /** Its latest package, for people. */
    public String runs() {
        JsonValue update = status.get("update");
        if (!update.isPresent()) {
            return status.isPresent() ? "shipped" : "unknown";
        }
        return update.get("name").text() + " " + update.get("version").text()
                + (update.get("partial").isTrue() ? " (in part)" : "")
                + (update.get("trial").isTrue() ? " (on trial)" : "");
    }
}
