package io.backlight.launcher.update;

import java.time.Duration;

/** A change of set that the updater bundle asks for. */
sealed interface UpdateOrder {
    Terms terms();

    /**
     * The terms of a trial.
     *
     * @param attempt the caller's name for this try
     * @param note what the updater, or the one that replaces it, needs in order to judge the trial
     */
    record Terms(String attempt, Duration limit, String note) {}

    /** The package's jars, whose signature has been verified, lie in the staging folder. */
    record Install(Terms terms, String name, String version, String id) implements UpdateOrder {}

    record Revert(Terms terms) implements UpdateOrder {}
}
