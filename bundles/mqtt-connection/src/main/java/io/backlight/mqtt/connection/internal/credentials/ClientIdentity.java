package io.backlight.mqtt.connection.internal.credentials;

import java.net.Socket;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.X509ExtendedKeyManager;
import org.jspecify.annotations.Nullable;

/** The gateway's certificate, offered whichever authorities the broker lists, so that the broker gives the verdict. */
public final class ClientIdentity extends X509ExtendedKeyManager {
    private static final String ALIAS = "gateway";

    private final String configKey;
    private final PrivateKey key;
    private final List<X509Certificate> chain;

    /** The chain starts with the key's own certificate; {@code configKey} named its file. */
    ClientIdentity(String configKey, PrivateKey key, List<X509Certificate> chain) {
        this.configKey = configKey;
        this.key = key;
        this.chain = List.copyOf(chain);
    }

    /** The certificate of the chain that is the first to run out. */
    public X509Certificate firstToExpire() {
        return Collections.min(
                chain,
                Comparator.comparing(certificate -> certificate.getNotAfter().toInstant()));
    }

    /** Says which certificate is outside its dates, if one is. */
    Optional<String> datesObjection(Instant now) {
        for (X509Certificate certificate : chain) {
            String which = "the certificate " + certificate.getSubjectX500Principal() + " in " + configKey;
            Instant end = certificate.getNotAfter().toInstant();
            Instant start = certificate.getNotBefore().toInstant();
            if (now.isAfter(end)) {
                return Optional.of(which + " expired on " + end + "; renew it");
            }
            if (now.isBefore(start)) {
                return Optional.of(which + " is not valid before " + start + "; check the clocks");
            }
        }
        return Optional.empty();
    }

    @Override
    public @Nullable String chooseClientAlias(String[] keyTypes, Principal[] issuers, Socket socket) {
        return Arrays.asList(keyTypes).contains(key.getAlgorithm()) ? ALIAS : null;
    }

    @Override
    public String[] getClientAliases(String keyType, Principal[] issuers) {
        return new String[] {ALIAS};
    }

    @Override
    public X509Certificate[] getCertificateChain(String alias) {
        return chain.toArray(X509Certificate[]::new);
    }

    @Override
    public PrivateKey getPrivateKey(String alias) {
        return key;
    }

    @Override
    public @Nullable String chooseServerAlias(String keyType, Principal[] issuers, Socket socket) {
        return null;
    }

    @Override
    public String[] getServerAliases(String keyType, Principal[] issuers) {
        return new String[0];
    }
}
