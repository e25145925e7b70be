package io.backlight.ambient.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Settings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Configurations from the lines of a file, for the display {@code lobby} and with a curve. */
final class AmbientFiles {
    private AmbientFiles() {}

    static ConfigEntry entry(String... lines) {
        Map<String, String> values =
                new HashMap<>(Map.of("displays", "lobby", "curve", "0:5, 100:30, 1000:70, 10000:100"));
        for (String line : lines) {
            String[] keyAndValue = line.split(" = ?", 2);
            values.put(keyAndValue[0], keyAndValue[1]);
        }
        return new ConfigEntry(ConfigId.parse("backlight.ambient-roof"), values);
    }

    static AmbientSettings settings(String... lines) {
        Settings settings = new Settings(AmbientConfig.class, entry(lines));
        AmbientSettings read = AmbientSettings.read(settings, Path.of("/config"));
        assertThat(settings.problems()).isEmpty();
        return read;
    }
}
