package io.backlight.mqtt.bridge.internal.config;

import org.osgi.service.metatype.annotations.AttributeDefinition;

/** The keys that a bridge has beside those of its connection. */
@interface BridgeKeys {
    @AttributeDefinition(description = "The first level or levels of every topic", required = false)
    String root() default "backlight";

    @AttributeDefinition(description = "Announce the displays to Home Assistant", required = false)
    boolean homeassistant() default false;

    @AttributeDefinition(description = "Home Assistant's discovery prefix", required = false)
    String homeassistant_prefix() default "homeassistant";

    @AttributeDefinition(description = "Let this broker's clients change the configuration", required = false)
    boolean remote_config() default false;

    @AttributeDefinition(
            description = "Let this broker's clients update and look after the gateway; cannot be changed remotely",
            required = false)
    boolean remote_admin() default false;

    @AttributeDefinition(
            description = "Seconds that the broker keeps commands while the gateway is away",
            required = false)
    int session_expiry_s() default 3600;

    @AttributeDefinition(
            description = "Commands a second past which the answer is 'busy'; a burst may hold ten seconds' worth",
            required = false)
    int commands_per_s() default 2000;

    @AttributeDefinition(description = "Seconds between telemetry messages; 0 for none", required = false)
    int telemetry_s() default 300;
}
