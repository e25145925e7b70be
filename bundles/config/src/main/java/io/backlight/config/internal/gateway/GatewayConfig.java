package io.backlight.config.internal.gateway;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The keys of {@code backlight.gateway.cfg}. */
@ObjectClassDefinition(id = GatewayValidator.PID, name = "Backlight gateway", description = "Who this gateway is.")
public @interface GatewayConfig {
    @AttributeDefinition(
            description = "The gateway's name in topics and events. Left out, it is the host name.",
            required = false)
    String id() default "";

    @AttributeDefinition(
            description =
                    "Seconds for which a file must stay missing, or look cut short, before that is taken as meant.",
            required = false)
    int incomplete_wait_s() default 15;
}
