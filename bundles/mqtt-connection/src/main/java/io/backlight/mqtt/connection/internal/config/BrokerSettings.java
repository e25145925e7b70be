package io.backlight.mqtt.connection.internal.config;

import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.ConnectionKeys;
import io.backlight.mqtt.connection.internal.credentials.Login;
import io.backlight.mqtt.connection.internal.credentials.NamedFile;
import io.backlight.mqtt.connection.internal.credentials.TlsFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The values of the {@link ConnectionKeys}.
 *
 * @param name that of the configuration, for the log
 * @param alpn empty for none
 * @param expiryWarning how long before its end a certificate raises an event
 * @param clientId empty where the owner chooses it
 * @param publishesPerSecond 0 for no cap
 */
public record BrokerSettings(
        String name,
        List<BrokerUrl> urls,
        Login login,
        TlsFiles tls,
        String alpn,
        Duration expiryWarning,
        @Nullable HttpProxy proxy,
        String clientId,
        int keepAliveSeconds,
        Duration connectTimeout,
        Duration longestBackoff,
        int publishesPerSecond) {
    private static final BrokerUrl STAND_IN = new BrokerUrl(BrokerUrl.Scheme.MQTTS, "invalid", 1, "");
    private static final Pattern ALPN_NAME = Pattern.compile("[!-~&&[^,]]{0,255}");
    private static final Pattern MQTT_TEXT = Pattern.compile("[^\\p{Cc}\\p{Cs}\\p{Cn}]{0,16000}");

    /** Reads the keys and tries the files that they name; relative paths start at the folder. */
    public static BrokerSettings read(Settings settings, Path folder) {
        return read(settings, folder, UnaryOperator.identity());
    }

    /** The same, where a container may have enciphered the password and the proxy. */
    public static BrokerSettings read(Settings settings, Path folder, UnaryOperator<String> decipher) {
        List<BrokerUrl> urls = urls(settings);
        Login login = new Login(
                mqttText(settings, "username"),
                settings.optionalText("password").map(decipher).orElse(""),
                NamedFile.of(settings, "password.file", folder));
        if (settings.has("password") && settings.has("password.file")) {
            settings.refuse("password.file", "is given beside 'password'; keep one of the two");
        }
        for (String key : List.of("tls.ca", "tls.cert", "tls.key", "tls.pkcs12", "tls.password.file", "tls.alpn")) {
            if (settings.has(key) && !urls.stream().allMatch(BrokerUrl::tls)) {
                settings.refuse(key, "would do nothing, as the url is not encrypted; use mqtts://, ssl:// or wss://");
            }
        }
        TlsFiles tls = tlsFiles(settings, folder);
        tryFile(settings, login::secret);
        tryFile(settings, tls::authorities);
        tryFile(settings, tls::identity);
        return new BrokerSettings(
                settings.id().toString(),
                urls,
                login,
                tls,
                alpn(settings),
                Duration.ofDays(settings.integer("tls.warn.days", 0, 3650)),
                proxy(settings, decipher),
                mqttText(settings, "client.id"),
                settings.integer("keep.alive.s", 1, 65535),
                Duration.ofSeconds(settings.integer("connect.timeout.s", 1, 600)),
                Duration.ofSeconds(settings.integer("reconnect.max.s", 1, 3600)),
                settings.integer("publishes.per.s", 0, 10_000));
    }

    /** The settings of a second connection, to one of the servers. Its client id is this one's with the suffix. */
    public BrokerSettings beside(BrokerUrl url, String idSuffix) {
        return with(List.of(url), idSuffix);
    }

    /** The same, with the list of servers turned so that it begins at that index. */
    public BrokerSettings startingAt(int index) {
        List<BrokerUrl> turned = new ArrayList<>(urls);
        Collections.rotate(turned, -index);
        return with(List.copyOf(turned), "");
    }

    private BrokerSettings with(List<BrokerUrl> servers, String idSuffix) {
        return new BrokerSettings(
                name + idSuffix,
                servers,
                login,
                tls,
                alpn,
                expiryWarning,
                proxy,
                clientId.isEmpty() ? "" : clientId + idSuffix,
                keepAliveSeconds,
                connectTimeout,
                longestBackoff,
                publishesPerSecond);
    }

    /** How long the broker may take over a message or a subscription. */
    public Duration answerTimeout() {
        return Collections.max(List.of(connectTimeout, Duration.ofSeconds(keepAliveSeconds)));
    }

    private static List<BrokerUrl> urls(Settings settings) {
        try {
            return BrokerUrl.parseList(settings.text("url"));
        } catch (IllegalArgumentException e) {
            settings.refuse("url", String.valueOf(e.getMessage()));
            return List.of(STAND_IN);
        }
    }

    private static TlsFiles tlsFiles(Settings settings, Path folder) {
        if (settings.has("tls.pkcs12") && (settings.has("tls.cert") || settings.has("tls.key"))) {
            settings.refuse("tls.pkcs12", "is given beside 'tls.cert' or 'tls.key'; keep one form of the certificate");
        } else if (settings.has("tls.key") && !settings.has("tls.cert")) {
            settings.refuse("tls.cert", "is missing; 'tls.key' needs the certificate that belongs to it");
        } else if (settings.has("tls.password.file") && !settings.has("tls.cert") && !settings.has("tls.pkcs12")) {
            settings.refuse(
                    "tls.password.file",
                    "would do nothing without 'tls.pkcs12' or 'tls.key'; the broker's password goes in 'password.file'");
        }
        return new TlsFiles(
                NamedFile.of(settings, "tls.ca", folder),
                NamedFile.of(settings, "tls.cert", folder),
                NamedFile.of(settings, "tls.key", folder),
                NamedFile.of(settings, "tls.pkcs12", folder),
                NamedFile.of(settings, "tls.password.file", folder));
    }

    private static String alpn(Settings settings) {
        String name = settings.optionalText("tls.alpn").orElse("");
        if (!ALPN_NAME.matcher(name).matches()) {
            settings.refuseValue(
                    "tls.alpn", "one name, such as mqtt, of up to 255 ASCII characters with no space or comma");
        }
        return name;
    }

    private static @Nullable HttpProxy proxy(Settings settings, UnaryOperator<String> decipher) {
        try {
            return settings.optionalText("proxy")
                    .map(decipher)
                    .filter(text -> !text.isEmpty())
                    .map(HttpProxy::parse)
                    .orElse(null);
        } catch (IllegalArgumentException e) {
            settings.refuse("proxy", String.valueOf(e.getMessage()));
            return null;
        }
    }

    private static String mqttText(Settings settings, String key) {
        String text = settings.optionalText(key).orElse("");
        if (!MQTT_TEXT.matcher(text).matches()) {
            settings.refuseValue(key, "up to 16000 printable characters");
        }
        return text;
    }

    private static void tryFile(Settings settings, FileUse use) {
        try {
            use.run();
        } catch (NamedFile.Unusable e) {
            settings.refuse(e.key(), e.reason());
        }
    }

    private interface FileUse {
        void run() throws NamedFile.Unusable;
    }
}
