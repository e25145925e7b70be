package io.backlight.config.internal.logging;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code backlight.log.cfg}. */
@ObjectClassDefinition(id = LogConfig.PID, name = "Backlight log", description = "How much each bundle logs.")
@interface LogConfig {
    String PID = "backlight.log";

    @AttributeDefinition(description = "For all bundles: warn, info, debug or trace.", required = false)
    String level() default "info";

    @AttributeDefinition(description = "Bundles that also log their decisions, such as display.", required = false)
    String debug() default "";

    @AttributeDefinition(description = "Bundles that also log each transfer or packet.", required = false)
    String trace() default "";

    @AttributeDefinition(
            description = "Seconds until debug and trace end by themselves; 0 for never.",
            required = false)
    int detail_s() default 3600;
}
