package io.backlight.launcher.folder;

import java.nio.file.Path;
import java.util.Map;

/**
 * Tells JNA where its native library is. Left to itself, it unpacks one into a folder that may be full or mounted
 * {@code noexec}; the installation has it unpacked already, for the usual processors.
 */
public final class JnaLocation {
    private static final Map<String, String> FOLDERS_BY_ARCHITECTURE =
            Map.of("amd64", "linux-x86-64", "aarch64", "linux-aarch64", "arm", "linux-arm", "riscv64", "linux-riscv64");

    private JnaLocation() {}

    /** On any other processor JNA unpacks it into the scratch folder. What the operator has set stands. */
    public static void locate(Installation installation, Path scratch) {
        String folder = FOLDERS_BY_ARCHITECTURE.get(System.getProperty("os.arch"));
        if (folder != null) {
            Path shipped = installation.home().resolve("lib/native/com/sun/jna").resolve(folder);
            System.getProperties().putIfAbsent("jna.boot.library.path", shipped.toString());
        }
        System.getProperties().putIfAbsent("jna.tmpdir", scratch.toString());
    }
}
