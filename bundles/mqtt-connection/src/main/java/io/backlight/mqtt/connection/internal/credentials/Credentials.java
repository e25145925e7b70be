package io.backlight.mqtt.connection.internal.credentials;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * What the password and TLS files held at one moment.
 *
 * @param authorities empty where Java's own are to be trusted
 */
@SuppressWarnings("ArrayRecordComponent")
public record Credentials(
        byte[] password,
        List<X509Certificate> authorities,
        @Nullable ClientIdentity identity) {
    public SSLContext tlsContext() throws GeneralSecurityException, IOException {
        KeyStore anchors = null;
        if (!authorities.isEmpty()) {
            anchors = KeyStore.getInstance(KeyStore.getDefaultType());
            anchors.load(null, null);
            for (X509Certificate authority : authorities) {
                anchors.setCertificateEntry("ca" + anchors.size(), authority);
            }
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(anchors);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(identity == null ? null : new KeyManager[] {identity}, trust.getTrustManagers(), null);
        return context;
    }

    /** What is wrong with the dates of the gateway's certificate, which a broker seldom says itself. */
    public Optional<String> identityObjection() {
        return Optional.ofNullable(identity).flatMap(offered -> offered.datesObjection(Instant.now()));
    }

    @Override
    public String toString() {
        return "Credentials";
    }
}
