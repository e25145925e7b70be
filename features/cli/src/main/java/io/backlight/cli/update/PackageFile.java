package io.backlight.cli.update;

import io.backlight.cli.model.VerbFailure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;

/** A package to send. It is read once, so all gateways get the same even if the file is made anew meanwhile. */
public final class PackageFile {
    /** The most that a gateway can be set to take. */
    private static final long MAX_BYTES = 64 << 20;

    private final byte[] content;
    private final String sha256;

    PackageFile(byte[] content) {
        this.content = content;
        try {
            sha256 = HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(content));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    /** Whether it is a sound package is for each gateway to say. */
    public static PackageFile read(Path file) throws VerbFailure {
        try {
            if (!Files.isRegularFile(file)) {
                throw new VerbFailure(
                        VerbFailure.USAGE, file + " is not a file; give a package from 'backlight pack' first");
            } else if (Files.size(file) > MAX_BYTES) {
                throw new VerbFailure(
                        VerbFailure.REFUSED,
                        file + " is too large: it has " + Files.size(file)
                                + " bytes, and no gateway's size limit is above " + (MAX_BYTES >> 20)
                                + " MiB; split it");
            }
            return new PackageFile(Files.readAllBytes(file));
        } catch (IOException e) {
            throw new VerbFailure(VerbFailure.USAGE, file + " cannot be read (" + e + ")");
        }
    }

    public String sha256() {
        return sha256;
    }

    int size() {
        return content.length;
    }

    String base64(int offset, int maxBytes) {
        return Base64.getEncoder()
                .encodeToString(Arrays.copyOfRange(content, offset, Math.min(content.length, offset + maxBytes)));
    }
}
