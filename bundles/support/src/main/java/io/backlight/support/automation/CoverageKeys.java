package io.backlight.support.automation;

import io.backlight.api.Names;
import io.backlight.api.Text;
import io.backlight.api.automation.Coverage;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Settings;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** Reads the keys {@code displays} and {@code groups}. */
public final class CoverageKeys {
    private CoverageKeys() {}

    public static Coverage read(Settings settings) {
        Coverage coverage = new Coverage(names(settings, "displays"), names(settings, "groups"));
        if (coverage.displays().isEmpty() && coverage.groups().isEmpty()) {
            settings.refuse(
                    "displays", "is missing; add a line 'displays = ...' or 'groups = ...' (all for every display)");
        }
        return coverage;
    }

    /** Refuses a display or group that another configuration of the same kind names too. */
    public static void refuseRivals(Settings settings, Class<?> schema, Collection<ConfigEntry> others) {
        for (ConfigEntry other : others) {
            if (other.id().pid().equals(settings.id().pid()) && !other.id().equals(settings.id())) {
                Settings rival = new Settings(schema, other);
                for (String key : List.of("displays", "groups")) {
                    settings.list(key).stream()
                            .filter(rival.list(key)::contains)
                            .forEach(name -> settings.refuse(
                                    key,
                                    Text.quote(name) + " is also in "
                                            + other.id().fileName() + "; name it in only one of them"));
                }
            }
        }
    }

    private static Set<String> names(Settings settings, String key) {
        List<String> names = settings.list(key);
        names.forEach(name -> Names.objection(name).ifPresent(why -> settings.refuse(key, why)));
        return Set.copyOf(names);
    }
}
