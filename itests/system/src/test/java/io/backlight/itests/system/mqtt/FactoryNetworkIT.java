package io.backlight.itests.system.mqtt;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.product.HubProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A bridge for each way out, each under a root of its own, through Tinyproxy to Mosquitto. */
class FactoryNetworkIT {
    private static final String SECRET = "s3cret-phrase";
    private static final String CLIENT = "extendedKeyUsage=clientAuth";
    private static final Pki PKI = new Pki();
    private static final int TLS_PORT = Sandbox.freePort();
    private static final int WSS_PORT = Sandbox.freePort();
    private static final String TLS_URL = "mqtts://localhost:" + TLS_PORT;

    @AutoClose
    private static final Mosquitto BROKER = new Mosquitto();

    @AutoClose
    private static final GatewayProcess GATEWAY = new GatewayProcess("gw").simulated("lobby", "ISL97673");

    @AutoClose
    private static Tinyproxy proxy;

    @AutoClose
    private static TestClient client;

    private static String login;

    @BeforeAll
    static void start() {
        PKI.authority("ca");
        PKI.issue("broker", Pki.EC, "ca", 2, "subjectAltName=DNS:localhost");
        PKI.issue("lasting", Pki.EC, "ca", 365, CLIENT);
        PKI.issue("ending", Pki.EC, "ca", 3, CLIENT);
        Sandbox.write(PKI.file("phrase"), SECRET);
        for (String name : List.of("lasting", "ending")) {
            PKI.openssl(
                    "pkcs12 -export -in %1$s.crt -inkey %1$s.key -passout file:phrase -out %1$s.p12".formatted(name));
        }
        PKI.openssl("pkey -in lasting.key -aes256 -passout file:phrase -out locked.key");
        String identity = "certfile " + PKI.file("broker.crt") + "\nkeyfile " + PKI.file("broker.key");
        BROKER.configure(
                        "listener " + TLS_PORT + " " + Sandbox.LOOPBACK,
                        identity,
                        "cafile " + PKI.file("ca.crt"),
                        "require_certificate true",
                        "use_identity_as_username true",
                        "listener " + WSS_PORT + " " + Sandbox.LOOPBACK,
                        identity,
                        "protocol websockets",
                        "socket_domain ipv4")
                .start();
        int closedPort = Sandbox.freePort();
        proxy = new Tinyproxy(
                "BasicAuth plant " + SECRET,
                "ConnectPort " + BROKER.port(),
                "ConnectPort " + TLS_PORT,
                "ConnectPort " + WSS_PORT,
                "ConnectPort " + closedPort);
        login = "http://plant:" + SECRET + "@" + proxy.address();

        String through = "proxy = " + login;
        String ca = "tls.ca = " + PKI.file("ca.crt");
        String phrase = "tls.password.file = " + PKI.file("phrase");
        bridge("tcp", BROKER.url(), through, "remote.config = true");
        bridge(
                "tls",
                TLS_URL,
                through,
                ca,
                phrase,
                "tls.cert = " + PKI.file("lasting.crt"),
                "tls.key = " + PKI.file("locked.key"));
        bridge("wss", "wss://localhost:" + WSS_PORT, through, ca);
        bridge("renewed", TLS_URL, ca, phrase, "tls.pkcs12 = " + PKI.file("ending.p12"));
        bridge("anonymous", BROKER.url(), "proxy = " + proxy.address());
        bridge("stranger", BROKER.url(), "proxy = http://other:" + SECRET + "@" + proxy.address());
        bridge("barred", "tcp://127.0.0.1:" + Sandbox.freePort(), through);
        bridge("deadend", "tcp://127.0.0.1:" + closedPort, through);
        client = TestClient.connect(BROKER.url(), "#");
        GATEWAY.start();
    }

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "tls", "wss"})
    void takesCommandsThroughTheProxy(String name) {
        client.await(name + "/gw/status", "online");

        assertMatches(client.request(name + "/gw/display/lobby/set", "40"), "{'ok':true}");
        proxy.process()
                .awaitLog("CONNECT "
                        + switch (name) {
                            case "tcp" -> "127.0.0.1:" + BROKER.port();
                            case "tls" -> "localhost:" + TLS_PORT;
                            default -> "localhost:" + WSS_PORT;
                        });
    }

    @ParameterizedTest
    @CsvSource({
        "anonymous, wants a login (HTTP 407)",
        "stranger, refused the login",
        "barred, refused the tunnel (HTTP 403)",
        "deadend, cannot reach the broker"
    })
    void namesTheProxysRefusal(String name, String cause) {
        assertThat(GATEWAY.awaitLog("backlight.mqtt-" + name + ": cannot connect"))
                .contains("the proxy " + proxy.address(), cause)
                .doesNotContain(SECRET);
        assertThat(client.received(0, name + "/#")).isEmpty();
    }

    @Test
    void theProxysLoginIsNeitherLoggedNorPublished() {
        client.await("tcp/gw/status", "online");

        assertThat(client.insist("tcp/gw/config/get", "{}").toString()).contains("http://********@" + proxy.address());
        assertThat(client.received(0, "#")).map(ReceivedMessage::text).noneMatch(text -> text.contains(SECRET));
        assertThat(GATEWAY.process().log()).noneMatch(line -> line.contains(SECRET));
    }

    @Test
    void aCertificateNearItsEndIsAnEventUntilItIsRenewed() throws IOException {
        String event = "{'type':'certificate-expiring','source':'mqtt:renewed','state':'%s'}";
        byte[] renewed = Files.readAllBytes(PKI.file("lasting.p12"));
        client.await("renewed/gw/events", event.formatted("raised"));

        Sandbox.write(PKI.file("ending.p12"), Arrays.copyOf(renewed, renewed.length / 2));
        assertThat(reconnectRenewed()).contains("u'ending'");
        Sandbox.write(PKI.file("ending.p12"), renewed);
        client.await("renewed/gw/events", event.formatted("cleared"));
        assertThat(reconnectRenewed()).contains("u'lasting'");

        assertThat(client.received(0, "renewed/gw/events").stream()
                        .map(ReceivedMessage::text)
                        .distinct())
                .hasSize(2);
    }

    @Test
    void theCommandLineAndTheHubTakeTheSameWay() {
        client.await("tcp/gw/display/lobby/availability", "online");
        String urls = "mqtts://localhost:" + Sandbox.freePort() + "," + TLS_URL;
        List<String> options = List.of(
                "--root=tcp",
                "--timeout=50",
                "--proxy=" + login,
                "--tls-alpn=mqtt",
                "--tls-ca=" + PKI.file("ca.crt"),
                "--tls-pkcs12=" + PKI.file("lasting.p12"),
                "--tls-password-file=" + PKI.file("phrase"));
        List<String> command = new ArrayList<>(
                List.of(GatewayProcess.home().resolve("bin/backlight").toString(), "list", "--url", urls));
        command.addAll(options);

        Child.Result listed = Child.run(new ProcessBuilder(command));

        assertThat(listed.status()).as(listed.output()).isZero();
        assertThat(listed.output()).contains("lobby");
        try (HubProcess hub = new HubProcess(urls, options.toArray(String[]::new)).start()) {
            hub.await("/api/summary", "{'gateways':1,'displays':1,'complete':true}");
            assertThat(hub.process().log()).noneMatch(line -> line.contains(SECRET));
        }
    }

    /** Takes over the session for a moment, and gives the broker's line on the gateway's return. */
    private static String reconnectRenewed() {
        int mark = client.mark();
        int logMark = BROKER.process().mark();
        new TestClient(BROKER.url(), "renewed:gw", options -> {}).close();
        client.await(mark, "renewed/gw/status", "online");
        return BROKER.process().awaitLog(logMark, "as renewed:gw", "u'");
    }

    private static void bridge(String name, String url, String... lines) {
        GATEWAY.configure(
                "backlight.mqtt-" + name,
                "url = " + url,
                "root = " + name,
                "reconnect.max.s = 3",
                String.join("\n", lines));
    }
}
