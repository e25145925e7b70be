package io.backlight.config.internal.file;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What one file says.
 *
 * @param entry the lines that could be read
 * @param problems why the file cannot be used, whatever its keys and values are
 * @param commentedOut the settings that stand behind a comment sign
 */
public record ConfigFile(
        ConfigEntry entry, List<Problem> problems, FileEnding ending, Set<Map.Entry<String, String>> commentedOut) {
    static ConfigFile unusable(ConfigId id, String fileName, String why) {
        return new ConfigFile(
                new ConfigEntry(id, Map.of()), List.of(new Problem(fileName, "", why)), FileEnding.UNKNOWN, Set.of());
    }
}
