package io.backlight.api.mqtt;

import io.backlight.api.config.Settings;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;

/**
 * The configuration keys that every MQTT connection has. A bundle's Metatype is an interface that extends this and the
 * annotation with its own keys; {@link Settings} takes that interface as its schema.
 */
public @interface ConnectionKeys {
    @AttributeDefinition(
            description = "The broker: tcp://, mqtt://, ssl://, mqtts://, ws:// or wss://host[:port];"
                    + " or several, with commas between, to try in turn")
    String url();

    @AttributeDefinition(description = "The user name for the broker", required = false)
    String username() default "";

    @AttributeDefinition(description = "The password", type = AttributeType.PASSWORD, required = false)
    String password() default "";

    @AttributeDefinition(description = "A file that holds the password; read at each connection", required = false)
    String password_file() default "";

    @AttributeDefinition(description = "PEM file of trusted authorities; Java's own if left out", required = false)
    String tls_ca() default "";

    @AttributeDefinition(description = "PEM file of the gateway's certificate and its chain", required = false)
    String tls_cert() default "";

    @AttributeDefinition(description = "PEM file of its private key, if that is not in tls.cert", required = false)
    String tls_key() default "";

    @AttributeDefinition(description = "PKCS#12 file, in place of tls.cert and tls.key", required = false)
    String tls_pkcs12() default "";

    @AttributeDefinition(description = "A file that holds the passphrase of tls.pkcs12 or tls.key", required = false)
    String tls_password_file() default "";

    @AttributeDefinition(description = "The ALPN name to offer, as brokers on port 443 may need", required = false)
    String tls_alpn() default "";

    @AttributeDefinition(
            description = "Days before its end at which the gateway's certificate raises an event",
            required = false)
    int tls_warn_days() default 30;

    @AttributeDefinition(
            description = "An HTTP proxy: http://[user:password@]host:port",
            type = AttributeType.PASSWORD,
            required = false)
    String proxy() default "";

    @AttributeDefinition(description = "The MQTT client id; made from the gateway's id if left out", required = false)
    String client_id() default "";

    @AttributeDefinition(description = "Seconds between signs of life, unless the broker sets them", required = false)
    int keep_alive_s() default 30;

    @AttributeDefinition(description = "Seconds that one attempt to connect may take", required = false)
    int connect_timeout_s() default 20;

    @AttributeDefinition(description = "The longest wait between attempts to connect, in seconds", required = false)
    int reconnect_max_s() default 30;

    @AttributeDefinition(description = "The most messages to publish in a second; 0 for no cap", required = false)
    int publishes_per_s() default 0;
}
