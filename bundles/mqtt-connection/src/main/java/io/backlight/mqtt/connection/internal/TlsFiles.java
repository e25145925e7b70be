package io.backlight.mqtt.connection.internal;

import java.security.cert.X509Certificate;
import java.util.List;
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
}
