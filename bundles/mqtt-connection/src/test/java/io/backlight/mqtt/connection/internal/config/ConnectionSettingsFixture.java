package io.backlight.mqtt.connection.internal.config;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.ConnectionKeys;
import java.util.HashMap;
import java.util.Map;

/** Makes a connection's settings from keys and values in turn. */
public final class ConnectionSettingsFixture {
    private ConnectionSettingsFixture() {}

    public static Settings of(String... keysAndValues) {
        Map<String, String> values = new HashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            values.put(keysAndValues[i], keysAndValues[i + 1]);
        }
        return new Settings(ConnectionKeys.class, new ConfigEntry(new ConfigId("backlight.mqtt", "test"), values));
    }
}
