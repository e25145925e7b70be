package io.backlight.itests.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;

/** A key and its certificate, the same in every run so that a finding can be replayed. They guard nothing. */
public record SeedKeys(PrivateKey key, X509Certificate certificate) {
    public static final int SEQUENCE = 0x30;

    public static SeedKeys make() throws GeneralSecurityException {
        SecureRandom fixed = SecureRandom.getInstance("SHA1PRNG");
        fixed.setSeed(1);
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(256, fixed);
        KeyPair pair = generator.generateKeyPair();
        byte[] ecdsaWithSha256 = FuzzTarget.hex("300a 0608 2a8648ce3d040302");
        byte[] name = new X500Principal("CN=seed").getEncoded();
        byte[] dates =
                der(SEQUENCE, der(0x17, "200101000000Z".getBytes(UTF_8)), der(0x17, "491231000000Z".getBytes(UTF_8)));
        byte[] content = der(
                SEQUENCE,
                FuzzTarget.hex("020101"),
                ecdsaWithSha256,
                name,
                dates,
                name,
                pair.getPublic().getEncoded());
        Signature signature = Signature.getInstance("SHA256withECDSA");
        signature.initSign(pair.getPrivate(), fixed);
        signature.update(content);
        byte[] signed = der(SEQUENCE, content, ecdsaWithSha256, der(0x03, new byte[1], signature.sign()));
        return new SeedKeys(pair.getPrivate(), (X509Certificate)
                CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(signed)));
    }

    public String certificatePem() throws GeneralSecurityException {
        return pem("CERTIFICATE", certificate.getEncoded());
    }

    public static String pem(String label, byte[] der) {
        return "-----BEGIN " + label + "-----\n" + Base64.getEncoder().encodeToString(der) + "\n-----END " + label
                + "-----\n";
    }

    public static byte[] der(int tag, byte[]... parts) {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        Stream.of(parts).forEach(content::writeBytes);
        int length = content.size();
        String head =
                (length < 0x80 ? "%02x%02x" : length < 0x100 ? "%02x81%02x" : "%02x82%04x").formatted(tag, length);
        return ByteBuffer.allocate(head.length() / 2 + length)
                .put(FuzzTarget.hex(head))
                .put(content.toByteArray())
                .array();
    }
}
