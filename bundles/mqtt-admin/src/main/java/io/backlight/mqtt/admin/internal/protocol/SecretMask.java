package io.backlight.mqtt.admin.internal.protocol;

import io.backlight.api.config.ConfigEntry;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Takes passwords out of text. The gateway logs none; this is for what libraries, deployed bundles and brokers say. It
 * remembers the passwords that it has seen, as the log outlasts a change of them. Thread-safe.
 */
public final class SecretMask implements UnaryOperator<String> {
    private static final String MASK = "***";
    private static final Pattern URL_LOGIN = Pattern.compile("(?<=://)[^\\s/]*@");
    private static final Pattern QUOTED = Pattern.compile("^[\"'\u201c\u2018\u201e](.+)[\"'\u201d\u2019\u201c]$");
    private static final Pattern PROXY_PASSWORD = Pattern.compile("^(?:\\w+://)?+[^:@]*:(.*)@");
    private static final int MAX_FILE_BYTES = 65_536;
    private static final int MAX_SECRETS = 256;

    private final Path configFolder;
    private final Deque<String> known = new ArrayDeque<>();
    private volatile List<String> longestFirst = List.of();

    public SecretMask(Path configFolder) {
        this.configFolder = configFolder;
    }

    /** Takes note of the passwords in these configurations, and in the files that they name. Blocks on the disk. */
    public synchronized void learn(Collection<ConfigEntry> entries) {
        entries.forEach(entry -> entry.values().forEach((key, typed) -> {
            String value = QUOTED.matcher(typed.strip()).replaceFirst("$1");
            if (ConfigEntry.isSecret(key) || key.endsWith(".password")) {
                remember(value);
            } else if (key.endsWith("password.file")) {
                firstBytes(value).lines().forEach(this::remember);
            } else if (key.equals("proxy")) {
                PROXY_PASSWORD.matcher(value).results().forEach(login -> remember(login.group(1)));
            }
        }));
        longestFirst = known.stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    @Override
    public String apply(String text) {
        String masked = text;
        for (String secret : longestFirst) {
            masked = masked.replace(secret, MASK);
        }
        return URL_LOGIN.matcher(masked).replaceAll(MASK + "@");
    }

    private void remember(String secret) {
        if (!secret.isBlank()) {
            known.remove(secret);
            known.add(secret);
            if (known.size() > MAX_SECRETS) {
                known.remove();
            }
        }
    }

    /** As the connection reads it: UTF-8, unless a byte-order mark says UTF-16. */
    private static String decode(byte[] bytes) {
        boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE;
        return new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8).replace("\uFEFF", "");
    }

    private String firstBytes(String name) {
        try {
            Path file = configFolder.resolve(name.strip());
            if (Files.isRegularFile(file)) {
                try (InputStream in = Files.newInputStream(file)) {
                    return decode(in.readNBytes(MAX_FILE_BYTES));
                }
            }
        } catch (IOException | InvalidPathException unreadable) {
            // Then the gateway does not have that password either.
        }
        return "";
    }
}
