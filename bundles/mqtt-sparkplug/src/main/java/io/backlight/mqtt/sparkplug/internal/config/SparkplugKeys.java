package io.backlight.mqtt.sparkplug.internal.config;

import org.osgi.service.metatype.annotations.AttributeDefinition;

/** The keys that an edge node has beside those of its connection. */
@interface SparkplugKeys {
    @AttributeDefinition(description = "The Sparkplug group id. The edge node's id is the gateway's.")
    String group();

    @AttributeDefinition(
            description =
                    "The id of the host application to wait for; without one, the node reports whenever it is connected",
            required = false)
    String primary_host() default "";
}
