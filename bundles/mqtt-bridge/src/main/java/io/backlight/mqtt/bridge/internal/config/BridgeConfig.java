package io.backlight.mqtt.bridge.internal.config;

import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.ConnectionKeys;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code backlight.mqtt-<name>.cfg}. */
@ObjectClassDefinition(
        id = Bridge.PID,
        name = "Backlight MQTT bridge",
        description = "Joins the displays to one MQTT 5 broker",
        factoryPid = Bridge.PID)
public interface BridgeConfig extends ConnectionKeys, BridgeKeys {}
