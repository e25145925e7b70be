package io.backlight.schedule.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Settings;
import io.backlight.schedule.internal.timeline.Schedule;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Schedules from the lines of a file. */
final class ScheduleFiles {
    private ScheduleFiles() {}

    static ConfigEntry entry(String id, String... lines) {
        Map<String, String> values = new HashMap<>();
        for (String line : lines) {
            String[] keyAndValue = line.split(" = ", 2);
            values.put(keyAndValue[0], keyAndValue[1]);
        }
        return new ConfigEntry(ConfigId.parse(id), values);
    }

    /** For the display {@code lobby}. */
    static Schedule schedule(String... lines) {
        ConfigEntry entry = entry(
                "backlight.schedule-shop",
                Stream.concat(Stream.of("displays = lobby"), Stream.of(lines)).toArray(String[]::new));
        Settings settings = new Settings(ScheduleConfig.class, entry);
        Schedule schedule = ScheduleReader.read(entry, settings);
        assertThat(settings.problems()).isEmpty();
        return schedule;
    }
}
