package io.backlight.mqtt.connection.standalone;

import io.backlight.mqtt.connection.internal.credentials.ClientIdentity;
import io.backlight.mqtt.connection.internal.credentials.NamedFile;
import io.backlight.mqtt.connection.internal.credentials.TlsFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a signing key as a gateway reads its TLS key, so that the command line takes the same PEM forms of both. */
public final class SigningKeyFiles {
    private static final String PASSPHRASE_KEY = "tls.password.file";
    private static final String PASSPHRASE_OPTION = "--tls-password-file";

    private SigningKeyFiles() {}

    /**
     * The key with its certificate and that one's issuers. The message of a failure is for the user.
     *
     * @param passphrase read only if the key is encrypted
     */
    public static KeyStore.PrivateKeyEntry read(Path certificate, Path key, @Nullable Path passphrase)
            throws IOException {
        try {
            TlsFiles files = new TlsFiles(
                    null,
                    new NamedFile("--cert", certificate),
                    new NamedFile("--key", key),
                    null,
                    passphrase == null ? null : new NamedFile(PASSPHRASE_KEY, passphrase));
            ClientIdentity identity = Objects.requireNonNull(files.identity());
            return new KeyStore.PrivateKeyEntry(identity.getPrivateKey(""), identity.getCertificateChain(""));
        } catch (NamedFile.Unusable e) {
            throw new IOException(
                    e.key().replace(PASSPHRASE_KEY, PASSPHRASE_OPTION) + " "
                            + e.reason()
                                    .replace("'" + PASSPHRASE_KEY + "'", PASSPHRASE_OPTION)
                                    .replace("'tls.key'", "--key"),
                    e);
        }
    }
}
