package io.backlight.mqtt.connection.internal.credentials;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.EncryptedPrivateKeyInfo;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Takes the passphrase off a private key, with the JDK's ciphers. The JDK's own reading of PBES2 will not do: it lacks
 * Triple DES, which {@code openssl req} chooses, and passphrases beyond ASCII.
 *
 * <p>A scheme that is not known throws {@link NoSuchAlgorithmException}; a wrong passphrase or a damaged key throws
 * another {@link GeneralSecurityException} or an {@link IllegalArgumentException}.
 */
final class EncryptedKeys {
    private static final String PBES2 = "2a864886f70d01050d";
    private static final String PBKDF2 = "2a864886f70d01050c";
    private static final BigInteger MAX_ITERATIONS = BigInteger.valueOf(10_000_000);
    private static final Pattern HEADERS = Pattern.compile("DEK-Info: *([\\w-]+),(\\p{XDigit}+)(.*)", Pattern.DOTALL);

    private static final Map<String, String> DIGESTS = Map.of(
            "2a864886f70d0207", "SHA1",
            "2a864886f70d0208", "SHA224",
            "2a864886f70d0209", "SHA256",
            "2a864886f70d020a", "SHA384",
            "2a864886f70d020b", "SHA512");

    private static final List<CbcCipher> CIPHERS = List.of(
            new CbcCipher("AES-128-CBC", "608648016503040102", "AES", 16),
            new CbcCipher("AES-192-CBC", "608648016503040116", "AES", 24),
            new CbcCipher("AES-256-CBC", "60864801650304012a", "AES", 32),
            new CbcCipher("DES-EDE3-CBC", "2a864886f70d0307", "DESede", 24));

    private record CbcCipher(String pemName, String objectId, String javaName, int keyBytes) {
        byte[] decrypt(byte[] key, byte[] iv, byte[] data) throws GeneralSecurityException {
            Cipher cipher = Cipher.getInstance(javaName + "/CBC/PKCS5Padding");
            cipher.init(Cipher.DECRYPT_MODE, new SecretKeySpec(key, 0, keyBytes, javaName), new IvParameterSpec(iv));
            return whole(cipher.doFinal(data));
        }
    }

    private EncryptedKeys() {}

    /** The PKCS#8 key in an {@code ENCRYPTED PRIVATE KEY} block (RFC 8018). */
    static byte[] ofPkcs8(byte[] der, String passphrase) throws GeneralSecurityException {
        DerReader info = new DerReader(der).sequence();
        DerReader scheme = info.sequence();
        if (!scheme.objectId().equals(PBES2)) {
            return ofOlderPkcs8(der, scheme, passphrase);
        }
        DerReader parameters = scheme.sequence();
        DerReader derivation = parameters.sequence();
        DerReader encryption = parameters.sequence();
        String cipherId = encryption.objectId();
        CbcCipher cipher = cipher(known -> known.objectId().equals(cipherId));
        return cipher.decrypt(derive(derivation, passphrase, cipher.keyBytes()), encryption.octets(), info.octets());
    }

    /** The PKCS#1 or SEC 1 key in the body of a block with a {@code DEK-Info} header. */
    static byte[] ofTraditional(String body, String passphrase) throws GeneralSecurityException {
        Matcher parts = HEADERS.matcher(body);
        if (!parts.find()) {
            throw new IllegalArgumentException("no DEK-Info");
        }
        CbcCipher cipher = cipher(known -> known.pemName().equalsIgnoreCase(parts.group(1)));
        byte[] iv = HexFormat.of().parseHex(parts.group(2));
        // OpenSSL's EVP_BytesToKey, salted with the start of the IV.
        MessageDigest md5 = MessageDigest.getInstance("MD5");
        ByteArrayOutputStream key = new ByteArrayOutputStream();
        byte[] round = {};
        while (key.size() < cipher.keyBytes()) {
            md5.update(round);
            md5.update(passphrase.getBytes(StandardCharsets.UTF_8));
            round = md5.digest(Arrays.copyOf(iv, 8));
            key.writeBytes(round);
        }
        return cipher.decrypt(key.toByteArray(), iv, Base64.getMimeDecoder().decode(parts.group(3)));
    }

    private static byte[] derive(DerReader derivation, String passphrase, int keyBytes)
            throws GeneralSecurityException {
        if (!derivation.objectId().equals(PBKDF2)) {
            throw new NoSuchAlgorithmException("not PBKDF2");
        }
        DerReader parameters = derivation.sequence();
        byte[] salt = parameters.octets();
        int iterations = iterations(parameters);
        if (parameters.atInteger()) {
            // The key's length, which the cipher fixes.
            parameters.integer();
        }
        String digest = parameters.hasMore()
                ? DIGESTS.getOrDefault(parameters.sequence().objectId(), "Unknown")
                : "SHA1";
        return SecretKeyFactory.getInstance("PBKDF2WithHmac" + digest)
                .generateSecret(new PBEKeySpec(passphrase.toCharArray(), salt, iterations, keyBytes * 8))
                .getEncoded();
    }

    private static byte[] ofOlderPkcs8(byte[] der, DerReader scheme, String passphrase)
            throws GeneralSecurityException {
        try {
            EncryptedPrivateKeyInfo info = new EncryptedPrivateKeyInfo(der);
            Cipher cipher = Cipher.getInstance(info.getAlgName());
            // Java would take any count. It follows the salt in all these schemes.
            DerReader parameters = scheme.sequence();
            parameters.octets();
            iterations(parameters);
            cipher.init(
                    Cipher.DECRYPT_MODE,
                    SecretKeyFactory.getInstance(info.getAlgName())
                            .generateSecret(new PBEKeySpec(passphrase.toCharArray())),
                    info.getAlgParameters());
            return whole(cipher.doFinal(info.getEncryptedData()));
        } catch (IOException e) {
            throw new IllegalArgumentException("damaged", e);
        }
    }

    private static int iterations(DerReader parameters) throws NoSuchAlgorithmException {
        BigInteger count = parameters.integer();
        if (count.signum() <= 0 || count.compareTo(MAX_ITERATIONS) > 0) {
            throw new NoSuchAlgorithmException("too many iterations, or none");
        }
        return count.intValue();
    }

    private static CbcCipher cipher(Predicate<CbcCipher> wanted) throws NoSuchAlgorithmException {
        return CIPHERS.stream().filter(wanted).findFirst().orElseThrow(NoSuchAlgorithmException::new);
    }

    /** One wrong passphrase in 256 leaves a padding that looks right. */
    private static byte[] whole(byte[] key) {
        new DerReader(key).sequence().integer();
        return key;
    }
}
