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
}
