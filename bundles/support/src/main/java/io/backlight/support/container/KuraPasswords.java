package io.backlight.support.container;

import io.backlight.support.log.Log;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;

/** Deciphers passwords with Kura's CryptoService, which is called by reflection as its API is in no Maven repository. */
public final class KuraPasswords {
    private static final Log LOG = Log.of(KuraPasswords.class);
    private static final String SERVICE = "org.eclipse.kura.crypto.CryptoService";

    private KuraPasswords() {}

    /**
     * The password in the clear. Kura enciphers it when a configuration is changed but not when one is made, and marks
     * neither: like Kura, this takes what cannot be deciphered for the password itself.
     */
    public static String decipher(BundleContext context, String password) {
        ServiceReference<?> reference = password.isEmpty() ? null : context.getServiceReference(SERVICE);
        Bundle provider = reference == null ? null : reference.getBundle();
        Object service = provider == null ? null : context.getService(reference);
        if (provider == null || service == null) {
            return password;
        }
        try {
            Method decrypt = provider.loadClass(SERVICE).getMethod("decryptAes", char[].class);
            return decrypt.invoke(service, (Object) password.toCharArray()) instanceof char[] clear
                    ? new String(clear)
                    : password;
        } catch (InvocationTargetException notCiphertext) {
            return password;
        } catch (ReflectiveOperationException e) {
            LOG.warn("Cannot call Kura's CryptoService (" + e + "); use 'password.file' in place of 'password'");
            return password;
        } finally {
            context.ungetService(reference);
        }
    }
}
