package io.backlight.mqtt.connection.internal;

import io.backlight.support.log.Log;
import org.jspecify.annotations.Nullable;

/**
 * Reads a connection's password and TLS files for each attempt. While one is missing or half-written, what a broker last
 * accepted stands in. Thread-safe.
 */
final class CredentialSource {
    private static final Log LOG = Log.of(CredentialSource.class);

    private final BrokerSettings settings;
    private volatile @Nullable Credentials accepted;

    CredentialSource(BrokerSettings settings) {
        this.settings = settings;
    }

    Credentials read() throws NamedFile.Unusable {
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

    void accepted(Credentials credentials) {
        accepted = credentials;
    }
}
