package io.backlight.ambient.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code backlight.ambient-<name>.cfg}. */
@ObjectClassDefinition(
        id = AmbientConfig.PID,
        name = "Backlight ambient light",
        description = "Sets displays' levels by a light sensor.")
@interface AmbientConfig {
    String PID = "backlight.ambient";

    @AttributeDefinition(description = "The displays that follow it, by name.", required = false)
    String displays() default "";

    @AttributeDefinition(description = "The groups whose displays follow it; all for every display.", required = false)
    String groups() default "";

    @AttributeDefinition(
            description = "A Linux IIO light sensor, by name (opt3001) or by folder. Give this or topic.",
            required = false)
    String device() default "";

    @AttributeDefinition(description = "The MQTT topic on which a sensor publishes lux.", required = false)
    String topic() default "";

    @AttributeDefinition(
            description = "The member that holds the lux, if the topic has JSON; a.b for a nested one.",
            required = false)
    String field() default "";

    @AttributeDefinition(
            description = "The name of the backlight.mqtt connection that has the topic; any if left out.",
            required = false)
    String broker() default "";

    @AttributeDefinition(
            description = "Points lux:percent with straight lines between, such as 0:5, 100:30, 1000:70, 10000:100.")
    String curve();

    @AttributeDefinition(
            description = "Seconds for which it must be brighter before the level rises.",
            required = false)
    double brighten_after_s() default 4;

    @AttributeDefinition(description = "Seconds for which it must be darker before the level falls.", required = false)
    double darken_after_s() default 8;

    @AttributeDefinition(description = "By how many percent the lux must change to count.", required = false)
    double hysteresis_percent() default 10;

    @AttributeDefinition(
            description = "Seconds without a usable value after which the sensor counts as silent.",
            required = false)
    int silent_after_s() default 300;

    @AttributeDefinition(
            description = "The level while the sensor is silent; the level is kept if left out.",
            required = false)
    String silent_brightness() default "";
}
