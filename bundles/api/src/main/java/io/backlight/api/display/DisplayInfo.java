package io.backlight.api.display;

import io.backlight.api.Channels;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a display is and can do.
 *
 * @param chip the part's name
 * @param bus empty for a chip that has none
 * @param groups with {@link Display#ALL}
 * @param channels the wired ones
 * @param channelSets names, in lower case, that a command may use for channels
 * @param abilities the command fields and actions that it takes: {@code state}, {@code brightness},
 *     {@code transition}, {@code channels}, {@code pwm}, {@code dc}, {@code sequence}, {@code retry}, {@code clear},
 *     {@code identify}, {@code step}, {@code toggle}, {@code for}, {@code auto}
 * @param details settings in force and figures computed from them, as strings, numbers, booleans and lists
 */
public record DisplayInfo(
        String chip,
        String bus,
        int address,
        List<String> groups,
        Channels channels,
        Map<String, Channels> channelSets,
        List<String> abilities,
        Map<String, Object> details) {
    public DisplayInfo {
        groups = List.copyOf(groups);
        channelSets = Collections.unmodifiableMap(new TreeMap<>(channelSets));
        abilities = List.copyOf(abilities);
        details = Collections.unmodifiableMap(new TreeMap<>(details));
    }
}
