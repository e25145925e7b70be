package io.backlight.api.automation;

import io.backlight.api.display.Display;
import java.util.Collection;
import java.util.Set;

/** The displays that a {@link LevelSource} is for, by their names and by their groups. */
public record Coverage(Set<String> displays, Set<String> groups) {
    public Coverage {
        displays = Set.copyOf(displays);
        groups = Set.copyOf(groups);
    }

    /** How a display is named, the closest way first. */
    public enum Match {
        BY_NAME,
        BY_GROUP,
        AS_ONE_OF_ALL,
        NONE
    }

    public Match match(String display, Collection<String> itsGroups) {
        if (displays.contains(display)) {
            return Match.BY_NAME;
        }
        if (itsGroups.stream().anyMatch(group -> !group.equals(Display.ALL) && groups.contains(group))) {
            return Match.BY_GROUP;
        }
        return groups.contains(Display.ALL) ? Match.AS_ONE_OF_ALL : Match.NONE;
    }

    public boolean covers(String display, Collection<String> itsGroups) {
        return match(display, itsGroups) != Match.NONE;
    }
}
