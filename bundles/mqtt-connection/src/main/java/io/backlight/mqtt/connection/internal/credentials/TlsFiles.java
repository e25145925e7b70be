package io.backlight.mqtt.connection.internal.credentials;

import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a TLS connection. They are read at each use, so that renewed ones count without a restart.
 *
 * @param pkcs12 in place of {@code cert} and {@code key}
 * @param passphrase for {@code pkcs12} or {@code key}
 */
public record TlsFiles(
        @Nullable NamedFile ca,
        @Nullable NamedFile cert,
        @Nullable NamedFile key,
        @Nullable NamedFile pkcs12,
        @Nullable NamedFile passphrase) {
    /** PEM files under no passphrase. */
    public TlsFiles(@Nullable NamedFile ca, @Nullable NamedFile cert, @Nullable NamedFile key) {
        this(ca, cert, key, null, null);
    }

    /** Empty where Java's own are to be trusted. */
    public List<X509Certificate> authorities() throws NamedFile.Unusable {
        return ca == null ? List.of() : PemFiles.certificates(ca);
    }

    public @Nullable ClientIdentity identity() throws NamedFile.Unusable {
        if (pkcs12 != null) {
            return Pkcs12Files.identity(pkcs12, passphrase);
        }
        return cert == null ? null : PemFiles.identity(cert, key == null ? cert : key, passphrase);
    }

    public boolean hasIdentity() {
        return cert != null || pkcs12 != null;
    }

    /** They change when {@link #identity} may have, and cost no deciphering. */
    public List<Long> identityChecksums() throws NamedFile.Unusable {
        List<Long> checksums = new ArrayList<>();
        for (NamedFile file : Stream.of(cert, key, pkcs12, passphrase)
                .filter(Objects::nonNull)
                .toList()) {
            checksums.add(file.checksum());
        }
        return checksums;
    }
}
