package io.backlight.itests.containers.standin;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Base64;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.eclipse.kura.crypto.CryptoService;

/** As Kura's: the same password gives another ciphertext each time, and what is no ciphertext throws. */
final class StandInCrypto implements CryptoService {
    private static final SecureRandom RANDOM = new SecureRandom();

    String encrypt(String password) throws GeneralSecurityException {
        byte[] nonce = new byte[12];
        RANDOM.nextBytes(nonce);
        byte[] sealed = cipher(Cipher.ENCRYPT_MODE, nonce).doFinal(password.getBytes(StandardCharsets.UTF_8));
        return Base64.getEncoder().encodeToString(nonce) + "-"
                + Base64.getEncoder().encodeToString(sealed);
    }

    @Override
    public char[] decryptAes(char[] ciphertext) throws GeneralSecurityException {
        String[] parts = new String(ciphertext).split("-", -1);
        if (parts.length != 2) {
            throw new GeneralSecurityException("no ciphertext");
        }
        byte[] clear = cipher(Cipher.DECRYPT_MODE, Base64.getDecoder().decode(parts[0]))
                .doFinal(Base64.getDecoder().decode(parts[1]));
        return new String(clear, StandardCharsets.UTF_8).toCharArray();
    }

    private static Cipher cipher(int mode, byte[] nonce) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, new SecretKeySpec(new byte[16], "AES"), new GCMParameterSpec(128, nonce));
        return cipher;
    }
}
