package io.backlight.mqtt.connection.internal.credentials;

import io.backlight.api.config.Settings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** A file that a configuration key names. Messages about it never show what it holds. */
public record NamedFile(String key, Path path) {
    private static final int MAX_BYTES = 1 << 20;

    /** Null where the key is left out. */
    public static @Nullable NamedFile of(Settings settings, String key, Path folder) {
        try {
            return settings.optionalText(key)
                    .map(text -> new NamedFile(key, folder.resolve(text)))
                    .orElse(null);
        } catch (InvalidPathException e) {
            settings.refuse(key, "must be the path of a file");
            return null;
        }
    }

    byte[] bytes() throws Unusable {
        try {
            var attributes = Files.readAttributes(path, BasicFileAttributes.class);
            if (!attributes.isRegularFile() || attributes.size() > MAX_BYTES) {
                throw unusable("is not a plain file of up to 1 MiB; name the file itself");
            }
            return Files.readAllBytes(path);
        } catch (NoSuchFileException e) {
            throw unreadable("does not exist; check the path");
        } catch (AccessDeniedException e) {
            throw unreadable("may not be read; let the user " + System.getProperty("user.name") + " read it");
        } catch (IOException e) {
            throw unreadable("cannot be read: " + e.getMessage());
        }
    }

    /** The content as UTF-8 or, after a byte-order mark, UTF-16. */
    String text() throws Unusable {
        byte[] bytes = bytes();
        int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
        String text =
                new String(bytes, mark == 0xFEFF || mark == 0xFFFE ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** A password or passphrase. Only the line breaks at the end are dropped. */
    String secret() throws Unusable {
        return text().replaceFirst("(?<![\r\n])[\r\n]++\\z", "");
    }

    long checksum() throws Unusable {
        CRC32 checksum = new CRC32();
        checksum.update(bytes());
        return checksum.getValue();
    }

    /** It needs a passphrase, and this file, if there is one, does not have it. */
    Unusable locked(@Nullable NamedFile passwordFile) {
        return unusable(
                passwordFile == null
                        ? "holds a key under a passphrase; put that in a file, and name it in 'tls.password.file'"
                        : "does not open with the passphrase in 'tls.password.file'; correct that, or replace the"
                                + " file if it is damaged");
    }

    Unusable unusable(String reason) {
        // Text pasted in place of a path may be a private key.
        String shown = path.toString().contains("-----") ? "the pasted text, taken as a path," : path.toString();
        return new Unusable(key, shown + " " + reason.replace(path.toString(), shown));
    }

    /** Unless there is such a file, what was given as a password file's name may be the password. */
    private Unusable unreadable(String reason) {
        return key.endsWith("password.file") && !Files.exists(path, LinkOption.NOFOLLOW_LINKS)
                ? new Unusable(
                        key,
                        "names a file that does not exist, or is in a folder that the user "
                                + System.getProperty("user.name")
                                + " may not enter; it takes a path, not the password itself")
                : unusable(reason);
    }

    /** The file cannot serve its purpose. */
    public static final class Unusable extends Exception {
        private final String key;
        private final String reason;

        private Unusable(String key, String reason) {
            super(key + ": " + reason);
            this.key = key;
            this.reason = reason;
        }

        public String key() {
            return key;
        }

        public String reason() {
            return reason;
        }
    }
}
