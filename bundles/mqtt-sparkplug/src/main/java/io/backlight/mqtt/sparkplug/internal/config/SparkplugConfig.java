package io.backlight.mqtt.sparkplug.internal.config;

import io.backlight.api.mqtt.ConnectionKeys;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code backlight.sparkplug-<name>.cfg}. */
@ObjectClassDefinition(
        id = SparkplugConfig.PID,
        name = "Backlight Sparkplug B edge node",
        description = "Shows the displays as Sparkplug devices on one broker",
        factoryPid = SparkplugConfig.PID)
public interface SparkplugConfig extends ConnectionKeys, SparkplugKeys {
    String PID = "backlight.sparkplug";
}
