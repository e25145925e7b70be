package io.backlight.mqtt.connection.internal.credentials;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.PSSParameterSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads certificates and keys from PEM files, whatever other text or blocks lie between them. Bouncy Castle would do it
 * too, but adds a fifth to a gateway's memory and doubles its archive.
 */
final class PemFiles {
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END", Pattern.DOTALL);
    private static final String RSA_PSS = "RSASSA-PSS";
    private static final Map<String, String> SIGNATURES =
            Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA", RSA_PSS, RSA_PSS);
    private static final int DER_SEQUENCE = 0x30;
    private static final int DER_OCTETS = 0x04;
    private static final byte[] DER_VERSION_0 = {2, 1, 0};

    private record Block(String label, String body) {
        byte[] der() {
            return Base64.getMimeDecoder().decode(body);
        }
    }

    private PemFiles() {}

    /** At least one certificate. A file with no PEM block is tried as DER. */
    static List<X509Certificate> certificates(NamedFile file) throws NamedFile.Unusable {
        List<X509Certificate> found = new ArrayList<>();
        try {
            for (Block block : blocks(file, "CERTIFICATE")) {
                found.add(certificate(block.der()));
            }
            return found.isEmpty() ? List.of(certificate(file.bytes())) : found;
        } catch (CertificateException | IllegalArgumentException e) {
            throw file.unusable("holds no certificate, or a damaged one; it needs whole 'BEGIN CERTIFICATE' blocks");
        }
    }

    /** The key with its certificate and that one's issuers, which may be in any order in the file. */
    static ClientIdentity identity(NamedFile certFile, NamedFile keyFile, @Nullable NamedFile passwordFile)
            throws NamedFile.Unusable {
        List<X509Certificate> certificates = certificates(certFile);
        List<Block> keys = blocks(keyFile, "PRIVATE KEY");
        if (keys.isEmpty()) {
            throw keyFile.unusable("holds no private key; 'tls.key' must name a PEM file with a 'PRIVATE KEY' block");
        }
        Block block = inTheClear(keys.get(0), keyFile, passwordFile);
        for (X509Certificate certificate : certificates) {
            PrivateKey key = partnerOf(certificate.getPublicKey(), block);
            if (key != null) {
                return new ClientIdentity(certFile.key(), key, chainFrom(certificate, certificates));
            }
        }
        throw keyFile.unusable("holds a key that fits no certificate in " + certFile.path()
                + "; give the RSA, RSA-PSS, EC or Ed25519 key for which the certificate was issued");
    }

    private static Block inTheClear(Block key, NamedFile file, @Nullable NamedFile passwordFile)
            throws NamedFile.Unusable {
        boolean pkcs8 = key.label().startsWith("ENCRYPTED");
        if (!pkcs8 && !key.body().contains("Proc-Type:")) {
            return key;
        }
        if (passwordFile == null) {
            throw file.locked(null);
        }
        try {
            byte[] der = pkcs8
                    ? EncryptedKeys.ofPkcs8(key.der(), passwordFile.secret())
                    : EncryptedKeys.ofTraditional(key.body(), passwordFile.secret());
            return new Block(
                    pkcs8 ? "PRIVATE KEY" : key.label(), Base64.getEncoder().encodeToString(der));
        } catch (NoSuchAlgorithmException e) {
            throw file.unusable("holds a key that is encrypted in a way that Java lacks, such as scrypt or Camellia;"
                    + " convert it with 'openssl pkey -aes256 -in OLD -out NEW'");
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw file.locked(passwordFile);
        }
    }

    private static List<Block> blocks(NamedFile file, String labelEnd) throws NamedFile.Unusable {
        String text = file.text();
        // A chain that is still being written would otherwise pass for a shorter one.
        if (text.lastIndexOf("-----BEGIN ") > text.lastIndexOf("-----END")) {
            throw file.unusable("ends in the middle of a PEM block; write the whole file");
        }
        return BLOCK.matcher(text)
                .results()
                .map(match -> new Block(match.group(1), match.group(2)))
                .filter(block -> block.label().endsWith(labelEnd))
                .toList();
    }

    private static X509Certificate certificate(byte[] der) throws CertificateException {
        return (X509Certificate)
                CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der));
    }

    /** The block's key, if what it signs is verified by the public one. */
    private static @Nullable PrivateKey partnerOf(PublicKey known, Block block) {
        try {
            byte[] pkcs8 = block.label().equals("PRIVATE KEY") ? block.der() : toPkcs8(block.der(), known);
            PrivateKey key =
                    KeyFactory.getInstance(known.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
            Signature signature = signatureFor(known);
            signature.initSign(key);
            signature.update(known.getEncoded());
            byte[] signed = signature.sign();
            signature.initVerify(known);
            signature.update(known.getEncoded());
            return signature.verify(signed) ? key : null;
        } catch (GeneralSecurityException | IllegalArgumentException anotherKindOfKey) {
            return null;
        }
    }

    private static Signature signatureFor(PublicKey key) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(SIGNATURES.getOrDefault(key.getAlgorithm(), "none"));
        if (key instanceof RSAKey rsa && key.getAlgorithm().equals(RSA_PSS)) {
            // Such a key may be bound to one digest and salt length.
            signature.setParameter(Objects.requireNonNullElse(
                    rsa.getParams(), new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, 1)));
        }
        return signature;
    }

    /** PKCS#8 is a PKCS#1 or SEC 1 key behind the algorithm's identifier, with which the public key begins too. */
    private static byte[] toPkcs8(byte[] bareKey, PublicKey known) {
        byte[] info = known.getEncoded();
        int start = info[1] < 0 ? 2 + (info[1] & 0x7F) : 2;
        byte[] algorithm = Arrays.copyOfRange(info, start, start + 2 + (info[start + 1] & 0x7F));
        return der(DER_SEQUENCE, DER_VERSION_0, algorithm, der(DER_OCTETS, bareKey));
    }

    private static byte[] der(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (length > 0xFF) {
            out.write(0x82);
            out.write(length >> 8);
        } else if (length > 0x7F) {
            out.write(0x81);
        }
        out.write(length);
        Arrays.stream(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }

    private static List<X509Certificate> chainFrom(X509Certificate own, List<X509Certificate> all) {
        List<X509Certificate> chain = new ArrayList<>(List.of(own));
        for (int i = 0; i < chain.size(); i++) {
            var issuer = chain.get(i).getIssuerX500Principal();
            all.stream()
                    .filter(other -> !chain.contains(other)
                            && other.getSubjectX500Principal().equals(issuer))
                    .findFirst()
                    .ifPresent(chain::add);
        }
        return chain;
    }
}
