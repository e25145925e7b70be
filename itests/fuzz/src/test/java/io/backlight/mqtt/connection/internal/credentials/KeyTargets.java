package io.backlight.mqtt.connection.internal.credentials;

import static io.backlight.itests.fuzz.Invariants.require;

import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.SeedKeys;
import io.backlight.itests.fuzz.TargetSet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.PBEParameterSpec;
import javax.crypto.spec.SecretKeySpec;

public final class KeyTargets implements TargetSet {
    private static final String PASSPHRASE = "seed";
    private static final byte[] SALT = new byte[8];

    @Override
    public List<FuzzTarget> targets(Path folder) throws Exception {
        SeedKeys keys = SeedKeys.make();
        byte[] pkcs8 = keys.key().getEncoded();
        NamedFile certificate =
                new NamedFile("tls.cert", Files.writeString(folder.resolve("cert"), keys.certificatePem()));
        NamedFile passphrase =
                new NamedFile("tls.password.file", Files.writeString(folder.resolve("passphrase"), PASSPHRASE));
        NamedFile file = new NamedFile("tls.key", folder.resolve("input"));
        return List.of(
                FuzzTarget.of("pem", 256 * FuzzTarget.KIB, NamedFile.Unusable.class, input -> {
                            Files.write(file.path(), input);
                            require(!file.secret().endsWith("\n"), "a secret has no line break at its end");
                            PemFiles.identity(file, file, passphrase);
                        })
                        .accepting(keys.certificatePem() + SeedKeys.pem("PRIVATE KEY", pkcs8))
                        .refusing(keys.certificatePem()
                                + "-----BEGIN EC PRIVATE KEY-----\nProc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,"
                                + "A".repeat(32) + "\n\n" + "A".repeat(64) + "\n-----END EC PRIVATE KEY-----\n"),
                FuzzTarget.of("der-key", 4 * FuzzTarget.KIB, NamedFile.Unusable.class, input -> {
                            Files.writeString(file.path(), SeedKeys.pem("ENCRYPTED PRIVATE KEY", input));
                            PemFiles.identity(certificate, file, passphrase);
                        })
                        .accepting(pbes2(pkcs8), pbes1(pkcs8))
                        .refusing(pkcs8));
    }

    private static byte[] pbes2(byte[] key) throws GeneralSecurityException {
        String scheme = "304c 06092a864886f70d01050d 303f"
                // PBKDF2 with its salt, 1 iteration, and a key of 16 bytes; then AES-128-CBC with its IV.
                + "301e 06092a864886f70d01050c 3011 0408" + "00".repeat(8) + "020101 02810110"
                + "301d 0609608648016503040102 0410" + "00".repeat(16);
        byte[] secret = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA1")
                .generateSecret(new PBEKeySpec(PASSPHRASE.toCharArray(), SALT, 1, 128))
                .getEncoded();
        Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
        cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(secret, "AES"), new IvParameterSpec(new byte[16]));
        return encrypted(scheme, cipher.doFinal(key));
    }

    @SuppressWarnings("InsecureCryptoUsage") // Old keys come so.
    private static byte[] pbes1(byte[] key) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("PBEWithMD5AndDES");
        cipher.init(
                Cipher.ENCRYPT_MODE,
                SecretKeyFactory.getInstance("PBEWithMD5AndDES")
                        .generateSecret(new PBEKeySpec(PASSPHRASE.toCharArray())),
                new PBEParameterSpec(SALT, 1));
        return encrypted("301a 06092a864886f70d010503 300d 0408" + "00".repeat(8) + "020101", cipher.doFinal(key));
    }

    private static byte[] encrypted(String scheme, byte[] data) {
        return SeedKeys.der(SeedKeys.SEQUENCE, FuzzTarget.hex(scheme), SeedKeys.der(0x04, data));
    }
}
