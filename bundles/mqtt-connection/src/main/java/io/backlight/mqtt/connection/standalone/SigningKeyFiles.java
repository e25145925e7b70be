package io.backlight.mqtt.connection.standalone;

import io.backlight.mqtt.connection.internal.credentials.ClientIdentity;
import io.backlight.mqtt.connection.internal.credentials.NamedFile;
import io.backlight.mqtt.connection.internal.credentials.TlsFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Objects;

/** Reads a signing key as a gateway reads its TLS key, so that the command line takes the same forms of both. */
public final class SigningKeyFiles {
    private SigningKeyFiles() {}

    /** The key with its certificate and that one's issuers. The message of a failure is for the user. */
    public static KeyStore.PrivateKeyEntry read(Path certificate, Path key) throws IOException {
        try {
            ClientIdentity identity = Objects.requireNonNull(
                    new TlsFiles(null, new NamedFile("--cert", certificate), new NamedFile("--key", key)).identity());
            return new KeyStore.PrivateKeyEntry(identity.getPrivateKey(""), identity.getCertificateChain(""));
        } catch (NamedFile.Unusable e) {
            throw new IOException(
                    e.key() + " "
                            + e.reason()
                                    .replace(
                                            "put that in a file, and name it in 'tls.password.file'",
                                            "remove that with 'openssl pkey -in OLD -out NEW'")
                                    .replace("'tls.key'", "--key"),
                    e);
        }
    }
}
