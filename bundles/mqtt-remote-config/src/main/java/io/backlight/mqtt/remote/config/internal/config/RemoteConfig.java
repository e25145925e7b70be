package io.backlight.mqtt.remote.config.internal.config;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code backlight.remote.cfg}. */
@ObjectClassDefinition(
        id = RemoteValidator.PID,
        name = "Backlight remote configuration",
        description = "Switched on by remote.config of a bridge.")
public @interface RemoteConfig {
    @AttributeDefinition(
            description =
                    "Seconds in which the broker must be reached after a remote change of the link, or it is undone",
            required = false)
    int undo_after_s() default 120;
}
