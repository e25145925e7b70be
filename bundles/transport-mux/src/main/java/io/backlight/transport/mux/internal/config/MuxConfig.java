package io.backlight.transport.mux.internal.config;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code backlight.bus.mux-<name>.cfg}. */
@ObjectClassDefinition(
        id = MuxConfig.PID,
        name = "Backlight mux",
        description = "A PCA954x, whose ports are the buses <name>.0, <name>.1 and so on.")
public @interface MuxConfig {
    String PID = "backlight.bus.mux";

    @AttributeDefinition(description = "The bus that the mux is on, which may be a port of another mux.")
    String bus();

    @AttributeDefinition(description = "0x70 to 0x77, or in the 8-bit form, 0xE0 to 0xEE.", required = false)
    String address() default "0x70";

    @AttributeDefinition(
            description =
                    "The part: PCA9540, 9542, 9543, 9544, 9545, 9546, 9547 or 9548, or a TCA part of that number.",
            required = false)
    String chip() default "PCA9548";

    @AttributeDefinition(
            description = "How many ports to offer, from port 0; all that the part has if left out.",
            required = false)
    String ports() default "";
}
