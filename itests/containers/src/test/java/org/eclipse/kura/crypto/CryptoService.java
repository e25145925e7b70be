package org.eclipse.kura.crypto;

/** Stands in for Kura's interface of this name, with the one method that the gateway calls. */
public interface CryptoService {
    char[] decryptAes(char[] ciphertext) throws Exception;
}
