package io.backlight.mqtt.connection.internal.credentials;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.UnrecoverableKeyException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a key and its certificates from a PKCS#12 file. */
final class Pkcs12Files {
    private Pkcs12Files() {}

    static ClientIdentity identity(NamedFile file, @Nullable NamedFile passwordFile) throws NamedFile.Unusable {
        String passphrase = passwordFile == null ? "" : passwordFile.secret();
        List<KeyStore.PrivateKeyEntry> entries;
        try {
            entries = keyEntries(file.bytes(), passphrase.toCharArray());
        } catch (IOException | GeneralSecurityException | RuntimeException e) {
            boolean locked =
                    e instanceof UnrecoverableKeyException || e.getCause() instanceof UnrecoverableKeyException;
            if (!locked) {
                throw file.unusable("is not a whole PKCS#12 file, or has a cipher that Java lacks; make it with"
                        + " 'openssl pkcs12 -export', or give PEM files as 'tls.cert' and 'tls.key'");
            }
            if (passphrase.chars().anyMatch(letter -> letter < ' ' || letter > '~')) {
                throw file.unusable("does not open with the passphrase, which has characters that Java may not take"
                        + " for PKCS#12; export it under one of printable ASCII");
            }
            throw file.locked(passwordFile);
        }
        if (entries.size() != 1) {
            throw file.unusable("holds " + entries.size() + " private keys with a certificate; it must hold one");
        }
        KeyStore.PrivateKeyEntry entry = entries.get(0);
        return new ClientIdentity(
                file.key(),
                entry.getPrivateKey(),
                Arrays.stream(entry.getCertificateChain())
                        .map(X509Certificate.class::cast)
                        .toList());
    }

    private static List<KeyStore.PrivateKeyEntry> keyEntries(byte[] content, char[] passphrase)
            throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(new ByteArrayInputStream(content), passphrase);
        List<KeyStore.PrivateKeyEntry> entries = new ArrayList<>();
        for (String alias : Collections.list(store.aliases())) {
            if (store.getCertificateChain(alias) != null
                    && store.getEntry(alias, new KeyStore.PasswordProtection(passphrase))
                            instanceof KeyStore.PrivateKeyEntry entry) {
                entries.add(entry);
            }
        }
        return entries;
    }
}
