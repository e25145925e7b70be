package io.backlight.hub.web;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** The logins of a file of {@code user:password} lines. */
public final class LoginFile {
    private static final int MIN_PASSWORD_LENGTH = 8;
    private static final String SCHEME = "Basic ";

    /** Digests have one length, so the time of a comparison tells nothing. */
    private final List<byte[]> digests;

    private LoginFile(List<byte[]> digests) {
        this.digests = digests;
    }

    /** The exception's message never shows what the file holds. */
    public static LoginFile read(Path file) throws IOException {
        List<String> lines;
        try {
            lines = Files.readString(file).replaceFirst("^\uFEFF", "").lines().toList();
        } catch (IOException e) {
            throw new IOException(file + " cannot be read as UTF-8 ("
                    + e.getClass().getSimpleName() + "); check the path, and that the user "
                    + System.getProperty("user.name") + " may read it");
        }
        List<byte[]> digests = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            if (line.isBlank() || line.startsWith("#")) {
                continue;
            }
            int colon = line.indexOf(':');
            if (colon < 1 || line.length() - colon - 1 < MIN_PASSWORD_LENGTH) {
                throw new IOException("line " + (i + 1) + " of " + file
                        + " must be user:password, with a password of at least " + MIN_PASSWORD_LENGTH + " characters");
            }
            digests.add(digest(line.getBytes(StandardCharsets.UTF_8)));
        }
        if (digests.isEmpty()) {
            throw new IOException(file + " has no login; add a line of user:password");
        }
        return new LoginFile(digests);
    }

    /** Whether an Authorization header holds one of them. */
    boolean admits(String authorization) {
        byte[] offered = digest(login(authorization));
        return digests.stream()
                        .filter(known -> MessageDigest.isEqual(known, offered))
                        .count()
                > 0;
    }

    /** The name in an Authorization header, whether it is known or not. */
    static String user(String authorization) {
        return new String(login(authorization), StandardCharsets.UTF_8).split(":", 2)[0];
    }

    /** Empty, as no line of the file is, unless the header is well formed. */
    private static byte[] login(String authorization) {
        if (!authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            return new byte[0];
        }
        try {
            return Base64.getDecoder()
                    .decode(authorization.substring(SCHEME.length()).strip());
        } catch (IllegalArgumentException notBase64) {
            return new byte[0];
        }
    }

    private static byte[] digest(byte[] login) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(login);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}
