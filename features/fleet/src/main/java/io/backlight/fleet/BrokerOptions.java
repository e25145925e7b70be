package io.backlight.fleet;

import io.backlight.api.Names;
import io.backlight.api.Text;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.ConnectionKeys;
import io.backlight.mqtt.connection.standalone.BrokerAccess;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** How to reach the broker. A method that meets a wrong option throws {@link InvalidOptionException}. */
public final class BrokerOptions {
    private static final int MAX_TIMEOUT_SECONDS = 600;
    private static final Pattern QUOTED_KEY = Pattern.compile("'(tls\\.[\\w.]+|password\\.file|username|proxy)'");

    @FromEnvironment
    @Option(
            names = "--url",
            paramLabel = "URL",
            scope = ScopeType.INHERIT,
            order = 18,
            defaultValue = "tcp://localhost:1883",
            description =
                    "The broker: tcp://, mqtts://, ws:// or wss://host[:port], or several to try in turn (tcp://localhost:1883).")
    String url = "";

    @FromEnvironment
    @Option(
            names = "--root",
            paramLabel = "TOPIC",
            scope = ScopeType.INHERIT,
            order = 19,
            defaultValue = "backlight",
            description = "The gateways' root topic (backlight).")
    String root = "";

    @FromEnvironment
    @Option(
            names = "--username",
            paramLabel = "NAME",
            scope = ScopeType.INHERIT,
            order = 20,
            description = "The user name for the broker.")
    @Nullable
    String username;

    @FromEnvironment
    @Option(
            names = "--password-file",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            order = 21,
            description = "A file with the password; or set BACKLIGHT_PASSWORD.")
    @Nullable
    String passwordFile;

    @FromEnvironment
    @Option(
            names = "--tls-ca",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            order = 22,
            description = "PEM file of trusted authorities (Java's own).")
    @Nullable
    String tlsCa;

    @FromEnvironment
    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            order = 23,
            description = "PEM file of a client certificate.")
    @Nullable
    String tlsCert;

    @FromEnvironment
    @Option(
            names = "--tls-key",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            order = 24,
            description = "PEM file of its private key.")
    @Nullable
    String tlsKey;

    @FromEnvironment
    @Option(
            names = "--tls-pkcs12",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            order = 25,
            description = "PKCS#12 file, in place of those two.")
    @Nullable
    String tlsPkcs12;

    @FromEnvironment
    @Option(
            names = "--tls-password-file",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            order = 26,
            description = "A file with the passphrase of that, or of the key.")
    @Nullable
    String tlsPasswordFile;

    @FromEnvironment
    @Option(
            names = "--tls-alpn",
            paramLabel = "NAME",
            scope = ScopeType.INHERIT,
            order = 27,
            description = "The ALPN name to offer.")
    @Nullable
    String tlsAlpn;

    @FromEnvironment
    @Option(
            names = "--proxy",
            paramLabel = "URL",
            scope = ScopeType.INHERIT,
            order = 28,
            description = "An HTTP proxy: http://host:port. Give one with a login as BACKLIGHT_PROXY.")
    @Nullable
    String proxy;

    @FromEnvironment
    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            scope = ScopeType.INHERIT,
            order = 29,
            defaultValue = "10",
            description = "How long to wait for an answer (10). A command not taken by then expires.")
    int timeoutSeconds;

    private @Nullable BrokerAccess access;

    public Duration timeout() {
        if (timeoutSeconds < 1 || timeoutSeconds > MAX_TIMEOUT_SECONDS) {
            throw new InvalidOptionException(
                    "--timeout is " + timeoutSeconds + "; it must be 1 to " + MAX_TIMEOUT_SECONDS);
        }
        return Duration.ofSeconds(timeoutSeconds);
    }

    public String root() {
        if (Arrays.stream(root.split("/", -1))
                .anyMatch(level -> Names.objection(level).isPresent())) {
            throw new InvalidOptionException("--root is " + Text.quote(root) + "; it must be names joined by '/'");
        }
        return root;
    }

    /** The file with the passphrase of an encrypted key, be that for TLS or for signing. */
    public @Nullable Path passphraseFile() {
        return tlsPasswordFile == null ? null : Path.of(tlsPasswordFile);
    }

    /** Tries every option, and the files that they name, without touching the network. */
    public void check() {
        access();
    }

    /** When the client certificate in the files ends, if there is one. */
    public Optional<Instant> certificateEnd() {
        return access().certificateEnd();
    }

    /** Checked at the first call. From then on, a file that is half-written is no wrong option. */
    synchronized BrokerAccess access() {
        if (access == null) {
            root();
            Settings settings = settings();
            BrokerAccess read = new BrokerAccess(settings);
            settings.problems().stream().findFirst().ifPresent(problem -> {
                throw new InvalidOptionException(option(problem.key()) + " " + inOptions(problem.message()));
            });
            access = read;
        }
        return access;
    }

    /** The options as a gateway's connection keys. */
    private Settings settings() {
        Map<String, String> keys = new HashMap<>();
        BiConsumer<String, @Nullable String> give = (key, value) -> {
            if (value != null) {
                // Settings takes off one pair of quotes, and with them leaves the rest as it is.
                keys.put(key, '"' + value + '"');
            }
        };
        give.accept("url", url);
        give.accept("username", username);
        give.accept("password", passwordFile == null ? System.getenv("BACKLIGHT_PASSWORD") : null);
        give.accept("password.file", passwordFile);
        give.accept("tls.ca", tlsCa);
        give.accept("tls.cert", tlsCert);
        give.accept("tls.key", tlsKey);
        give.accept("tls.pkcs12", tlsPkcs12);
        give.accept("tls.password.file", tlsPasswordFile);
        give.accept("tls.alpn", tlsAlpn);
        give.accept("proxy", proxy);
        give.accept("connect.timeout.s", Long.toString(timeout().toSeconds()));
        return new Settings(ConnectionKeys.class, new ConfigEntry(new ConfigId("backlight", ""), keys));
    }

    /** Rewrites a message that names connection keys so that it names the options. */
    static String inOptions(String message) {
        return QUOTED_KEY
                .matcher(message)
                .replaceAll(key -> option(key.group(1)))
                .replace("this gateway's", "this computer's");
    }

    private static String option(String key) {
        return "--" + key.replace('.', '-');
    }
}
