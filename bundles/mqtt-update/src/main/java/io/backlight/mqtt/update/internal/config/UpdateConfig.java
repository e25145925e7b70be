package io.backlight.mqtt.update.internal.config;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code backlight.update.cfg}. */
@ObjectClassDefinition(
        id = UpdateValidator.PID,
        name = "Backlight updates",
        description = "Switched on by remote.admin of a bridge. Updates need the gateway's own launcher.")
public @interface UpdateConfig {
    @AttributeDefinition(description = "PEM file of the certificates whose updates are installed", required = false)
    String trust() default "";

    @AttributeDefinition(description = "The largest package, packed or unpacked, in MiB", required = false)
    int max_size_mb() default 32;

    @AttributeDefinition(
            description = "Seconds that an update has to pass its trial, or it is undone",
            required = false)
    int trial_s() default 60;

    @AttributeDefinition(
            description = "Seconds for which displays and broker must stay up before an update is kept",
            required = false)
    int steady_s() default 5;
}
