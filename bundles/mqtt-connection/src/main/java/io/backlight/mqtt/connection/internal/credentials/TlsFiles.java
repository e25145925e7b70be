package io.backlight.mqtt.connection.internal.credentials;

import java.security.cert.X509Certificate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The files of a TLS connection. They are read at each use, so that renewed ones count without a restart. */
public record TlsFiles(
        @Nullable NamedFile ca,
        @Nullable NamedFile cert,
        @Nullable NamedFile key) {
    /** Empty where Java's own are to be trusted. */
    public List<X509Certificate> authorities() throws NamedFile.Unusable {
        return ca == null ? List.of() : PemFiles.certificates(ca);
    }

    @Nullable
    public ClientIdentity identity() throws NamedFile.Unusable {
        return cert == null ? null : PemFiles.identity(cert, key == null ? cert : key);
    }
}
