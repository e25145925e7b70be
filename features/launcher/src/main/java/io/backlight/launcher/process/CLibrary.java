package io.backlight.launcher.process;

import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** Calls the C library through JNA. It goes by reflection, since JNA is a bundle, and its native part loads only once. */
public final class CLibrary {
    private static final String JNA = "com.sun.jna";

    private final Class<?> nativeType;
    private final Object library;
    private final boolean wide;

    private CLibrary(Bundle jna) throws ReflectiveOperationException {
        nativeType = jna.loadClass(JNA + ".Native");
        library = jna.loadClass(JNA + ".NativeLibrary").getMethod("getProcess").invoke(null);
        wide = nativeType.getField("SIZE_T_SIZE").getInt(null) == Long.BYTES;
    }

    public static CLibrary of(BundleContext framework) throws IOException {
        try {
            return new CLibrary(Arrays.stream(framework.getBundles())
                    .filter(bundle -> JNA.equals(bundle.getSymbolicName()))
                    .findFirst()
                    .orElseThrow(() -> new IOException("the bundle " + JNA + " is not installed")));
        } catch (ReflectiveOperationException | LinkageError | IllegalStateException e) {
            throw new IOException("JNA does not load: " + Objects.requireNonNullElse(e.getCause(), e), e);
        }
    }

    /** The number as an argument of type {@code size_t}. */
    public Object size(int bytes) {
        if (wide) {
            return Long.valueOf(bytes);
        }
        return Integer.valueOf(bytes);
    }

    /** Calls a function that returns a negative number for a failure. */
    public int call(String name, Object... arguments) throws IOException {
        try {
            Object function =
                    library.getClass().getMethod("getFunction", String.class).invoke(library, name);
            int result = (int)
                    function.getClass().getMethod("invokeInt", Object[].class).invoke(function, (Object) arguments);
            if (result < 0) {
                throw new IOException(name + " failed with errno "
                        + nativeType.getMethod("getLastError").invoke(null));
            }
            return result;
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new IOException(name + " cannot be called: " + Objects.requireNonNullElse(e.getCause(), e), e);
        }
    }
}
