package io.backlight.mqtt.connection.internal.expiry;

import io.backlight.mqtt.connection.internal.config.BrokerSettings;
import io.backlight.mqtt.connection.internal.credentials.ClientIdentity;
import io.backlight.mqtt.connection.internal.credentials.NamedFile;
import io.backlight.support.log.Log;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One connection's certificate, as its files last held it whole. Not thread-safe. */
final class WatchedCertificate {
    private static final Log LOG = Log.of(WatchedCertificate.class);

    /** Whether it is near its end or past it, and the same in words. */
    record Finding(boolean expiring, String detail) {}

    private final BrokerSettings settings;
    private List<Long> checksums = List.of();
    private @Nullable X509Certificate certificate;

    WatchedCertificate(BrokerSettings settings) {
        this.settings = settings;
    }

    boolean isConfigured() {
        return settings.tls().hasIdentity();
    }

    /** Empty if it could never be read, or is not valid yet: after a boot, the clock may say 1970. */
    Optional<Finding> examine(Instant now) {
        if (!isConfigured()) {
            return Optional.of(new Finding(false, settings.name() + " no longer has a certificate"));
        }
        refresh();
        X509Certificate known = certificate;
        if (known == null) {
            return Optional.empty();
        }
        Instant end = known.getNotAfter().toInstant();
        String which = "the certificate " + known.getSubjectX500Principal() + " of " + settings.name();
        if (now.isAfter(end.minus(settings.expiryWarning()))) {
            return Optional.of(new Finding(
                    true, which + (now.isAfter(end) ? " expired on " : " expires on ") + end + "; renew it"));
        }
        return now.isBefore(known.getNotBefore().toInstant())
                ? Optional.empty()
                : Optional.of(new Finding(false, which + " is valid until " + end));
    }

    private void refresh() {
        try {
            List<Long> present = settings.tls().identityChecksums();
            if (!present.equals(checksums)) {
                checksums = present;
                ClientIdentity identity = settings.tls().identity();
                certificate = identity == null ? null : identity.firstToExpire();
            }
        } catch (NamedFile.Unusable e) {
            LOG.debug(() -> settings.name() + ": the certificate counts as unchanged, as " + e.getMessage());
        }
    }
}
