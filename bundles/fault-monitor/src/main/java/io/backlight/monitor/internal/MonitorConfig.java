package io.backlight.monitor.internal;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

@ObjectClassDefinition(
        id = MonitorConfig.PID,
        name = "Backlight fault monitor",
        description = "Turns what chips show into events.")
@interface MonitorConfig {
    String PID = "backlight.monitor";

    @AttributeDefinition(
            description = "How often in an hour one fault of one display may be raised before it counts as flapping,"
                    + " and is held as raised until it is steady. 0 sends every change.",
            min = "0",
            max = "100000",
            required = false)
    int flap_limit() default 20;
}
