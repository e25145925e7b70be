package io.backlight.mqtt.update.internal.config;

import io.backlight.api.config.Settings;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** {@link UpdateConfig}, checked. Without {@code trust}, no package is taken. */
public record UpdateSettings(Optional<Path> trust, long maxBytes, Duration trial, Duration steady) {
    /** The result counts only if the settings have no problems afterwards. */
    public static UpdateSettings read(Settings settings, Path folder) {
        int trialSeconds = settings.integer("trial.s", 5, 3600);
        int steadySeconds = settings.integer("steady.s", 1, 1800);
        if (!settings.isRefused("trial.s") && steadySeconds * 2 > trialSeconds) {
            settings.refuseValue("steady.s", "at most half of trial.s, which is " + trialSeconds);
        }
        return new UpdateSettings(
                trust(settings, folder),
                (long) settings.integer("max.size.mb", 1, 64) << 20,
                Duration.ofSeconds(trialSeconds),
                Duration.ofSeconds(steadySeconds));
    }

    private static Optional<Path> trust(Settings settings, Path folder) {
        try {
            return settings.optionalText("trust").map(folder::resolve);
        } catch (InvalidPathException e) {
            settings.refuseValue("trust", "the path of a file");
            return Optional.empty();
        }
    }
}
