package io.backlight.mqtt.connection.internal.config;

import io.backlight.mqtt.connection.internal.credentials.Credentials;
import io.backlight.mqtt.connection.internal.credentials.NamedFile;
import io.backlight.support.log.Log;
import org.jspecify.annotations.Nullable;

/**
 * Reads a connection's password and TLS files for each attempt. While one is missing or half-written, what a broker last
 * accepted stands in. Thread-safe.
 */
public final class CredentialSource {
    private static final Log LOG = Log.of(CredentialSource.class);

    private final BrokerSettings settings;
    private volatile @Nullable Credentials accepted;

    public CredentialSource(BrokerSettings settings) {
        this.settings = settings;
    }

    public Credentials read() throws NamedFile.Unusable {
        try {
            return new Credentials(
                    settings.login().secret(),
                    settings.tls().authorities(),
                    settings.tls().identity());
        } catch (NamedFile.Unusable e) {
            Credentials last = accepted;
            if (last == null) {
                throw e;
            }
            LOG.about(settings.name())
                    .warn(settings.name() + ": " + e.getMessage()
                            + ". What it held at the last connection is used, but only until a restart");
            return last;
        }
    }

    public void accepted(Credentials credentials) {
        accepted = credentials;
    }
}
