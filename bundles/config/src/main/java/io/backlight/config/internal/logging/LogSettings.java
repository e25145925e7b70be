package io.backlight.config.internal.logging;

import io.backlight.api.Text;
import io.backlight.api.config.Settings;
import io.backlight.support.log.LogLevels;
import io.backlight.support.log.LogLevels.Threshold;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What {@code backlight.log.cfg} asks for.
 *
 * @param detailFor how long debug and trace last; zero for ever
 */
record LogSettings(Map<String, Threshold> levels, Duration detailFor) {
    /** Use the result only if the settings show no problem afterwards. */
    static LogSettings read(Settings settings, Set<String> bundles) {
        Map<String, Threshold> levels = new HashMap<>();
        if (settings.has("level")) {
            levels.put(LogLevels.ALL, settings.keyword("level", Threshold.class));
        }
        for (Threshold level : List.of(Threshold.DEBUG, Threshold.TRACE)) {
            String key = Text.keyword(level);
            for (String typed : settings.list(key)) {
                objection(nameOf(typed), bundles).ifPresent(why -> settings.refuse(key, why));
                levels.put(nameOf(typed), level);
            }
        }
        return new LogSettings(Map.copyOf(levels), Duration.ofSeconds(settings.integer("detail.s", 0, 604_800)));
    }

    /** Takes a bundle's symbolic name as well as its short one. */
    static String nameOf(String typed) {
        return LogLevels.nameOf(typed.toLowerCase(Locale.ROOT));
    }

    static Optional<String> objection(String name, Set<String> bundles) {
        return name.equals(LogLevels.ALL) || bundles.contains(name)
                ? Optional.empty()
                : Optional.of("no bundle is named " + Text.quote(name) + "; use all, " + String.join(", ", bundles));
    }
}
