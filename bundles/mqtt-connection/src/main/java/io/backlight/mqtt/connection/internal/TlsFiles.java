package io.backlight.mqtt.connection.internal;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** The files of a TLS connection. They are read at each use, so that renewed ones count without a restart. */
record TlsFiles(
        @Nullable NamedFile ca,
        @Nullable NamedFile cert,
        @Nullable NamedFile key) {
    /** Empty where Java's own are to be trusted. */
    List<X509Certificate> authorities() throws NamedFile.Unusable {
        return ca == null ? List.of() : Pem.certificates(ca);
    }

    @Nullable
    ClientIdentity identity() throws NamedFile.Unusable {
        return cert == null ? null : Pem.identity(cert, key == null ? cert : key);
    }

    SSLContext context(@Nullable ClientIdentity identity)
            throws NamedFile.Unusable, GeneralSecurityException, IOException {
        KeyStore anchors = null;
        if (ca != null) {
            anchors = KeyStore.getInstance(KeyStore.getDefaultType());
            anchors.load(null, null);
            for (X509Certificate authority : authorities()) {
                anchors.setCertificateEntry("ca" + anchors.size(), authority);
            }
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(anchors);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(identity == null ? null : new KeyManager[] {identity}, trust.getTrustManagers(), null);
        return context;
    }
}
