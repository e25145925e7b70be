package io.backlight.hub;

import io.backlight.api.Names;
import io.backlight.api.Text;
import io.backlight.fleet.FromEnvironment;
import io.backlight.fleet.InvalidOptionException;
import io.backlight.hub.store.RetentionPolicy;
import io.backlight.hub.web.LoginFile;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The hub's own options. Each method checks what it gives. */
final class HubOptions {
    private static final int MAX_DAYS = 36_500;
    private static final Path HOST_NAME = Path.of("/proc/sys/kernel/hostname");

    @FromEnvironment
    @Option(
            names = "--db",
            paramLabel = "FILE|URL",
            order = 1,
            defaultValue = "backlight-hub.db",
            description = "A SQLite file, or a jdbc:postgresql: URL (backlight-hub.db).")
    String database = "";

    @FromEnvironment
    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            order = 2,
            defaultValue = "8080",
            description = "Where to serve the dashboard and the routes (8080).")
    private int port;

    @FromEnvironment
    @Option(
            names = "--http-host",
            paramLabel = "ADDRESS",
            order = 3,
            defaultValue = "127.0.0.1",
            description = "The address to listen on (127.0.0.1). Any but loopback needs a login file.")
    private String host = "";

    @FromEnvironment
    @Option(
            names = "--http-login-file",
            paramLabel = "FILE",
            order = 4,
            description = "Lines of user:password, one of which each request must give.")
    private @Nullable Path loginFile;

    @FromEnvironment
    @Option(
            names = "--websocket-url",
            paramLabel = "URL",
            order = 5,
            description = "The broker's ws:// or wss:// address, to which the dashboard sends commands.")
    private @Nullable String websocketUrl;

    @FromEnvironment
    @Option(
            names = "--name",
            paramLabel = "NAME",
            order = 6,
            description = "Tells this hub from others on one PostgreSQL (the host's name and the port).")
    private @Nullable String name;

    @FromEnvironment
    @Option(
            names = "--keep-events-days",
            paramLabel = "DAYS",
            order = 7,
            defaultValue = "400",
            description = "How long events are kept (400).")
    private int eventDays;

    @FromEnvironment
    @Option(
            names = "--keep-levels-days",
            paramLabel = "DAYS",
            order = 8,
            defaultValue = "30",
            description = "How long levels over time are kept (30).")
    private int levelDays;

    @FromEnvironment
    @Option(
            names = "--keep-gateways-days",
            paramLabel = "DAYS",
            order = 9,
            defaultValue = "90",
            description = "How long a gateway is kept after the broker has forgotten it (90).")
    private int gatewayDays;

    InetSocketAddress address() {
        if (port < 0 || port > 65_535) {
            throw new InvalidOptionException("--http-port is " + port + "; it must be 1 to 65535, or 0 for any");
        }
        InetAddress address;
        try {
            address = InetAddress.getByName(host);
        } catch (UnknownHostException e) {
            throw new InvalidOptionException(
                    "--http-host is " + Text.quote(host) + "; it must be an address or a name of this machine");
        }
        if (!address.isLoopbackAddress() && loginFile == null) {
            throw new InvalidOptionException("--http-host is " + Text.quote(host)
                    + ", which others can reach, so it needs a login; give --http-login-file, or listen on loopback");
        }
        return new InetSocketAddress(address, port);
    }

    @Nullable
    LoginFile logins() {
        try {
            return loginFile == null ? null : LoginFile.read(loginFile);
        } catch (IOException e) {
            throw new InvalidOptionException("--http-login-file: " + e.getMessage());
        }
    }

    /** Every visitor is given it, so it may hold neither a login nor a token. */
    String websocketUrl() {
        if (websocketUrl != null && !websocketUrl.matches("wss?://[!-~&&[^@?#]]+")) {
            throw new InvalidOptionException(
                    "--websocket-url must be like wss://broker.example.com:8884, with no login or query");
        }
        return websocketUrl == null ? "" : websocketUrl;
    }

    String name() {
        if (name == null) {
            // With port 0, several hubs on one machine have nothing else to tell them apart.
            return hostName() + "-" + (port == 0 ? "p" + ProcessHandle.current().pid() : port);
        }
        Names.objection(name).ifPresent(why -> {
            throw new InvalidOptionException("--name: " + why);
        });
        return name;
    }

    RetentionPolicy retention() {
        return new RetentionPolicy(days("events", eventDays), days("levels", levelDays), days("gateways", gatewayDays));
    }

    private static Duration days(String what, int days) {
        if (days < 1 || days > MAX_DAYS) {
            throw new InvalidOptionException("--keep-" + what + "-days is " + days + "; it must be 1 to " + MAX_DAYS);
        }
        return Duration.ofDays(days);
    }

    /** Java's own way asks a name server, and fails where that does not know the machine. */
    private static String hostName() {
        try {
            return Files.isReadable(HOST_NAME)
                    ? Files.readString(HOST_NAME).strip()
                    : InetAddress.getLocalHost().getHostName();
        } catch (IOException e) {
            throw new InvalidOptionException("this machine's name is unknown; give --name");
        }
    }
}
