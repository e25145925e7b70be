package io.backlight.transport.pi4j.internal.config;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code backlight.bus.i2c-<name>.cfg}. */
@ObjectClassDefinition(
        id = I2cConfig.PID,
        name = "Backlight I2C bus",
        description = "An I2C or SMBus adapter of this machine.")
public @interface I2cConfig {
    String PID = "backlight.bus.i2c";

    @AttributeDefinition(description = "The adapter: /dev/i2c-1, its number, or a link to it under /dev.")
    String device();

    @AttributeDefinition(
            description =
                    "The clock at which the kernel runs the bus. It sets nothing, but tells how much polling fits.",
            required = false)
    int clock_khz() default 100;

    @AttributeDefinition(
            description =
                    "The id of a Pi4J I2C provider, registered as a service, to use in place of the built-in one.",
            required = false)
    String provider() default "";
}
