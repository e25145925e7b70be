package io.backlight.itests.system.mqtt;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A bridge for each case, each under a root of its own, and a Mosquitto with a listener for each. */
class TlsIT {
    private static final String CLIENT = "extendedKeyUsage=clientAuth";
    private static final String LOOPBACK_NAMES = "subjectAltName=DNS:localhost,IP:127.0.0.1";
    private static final String CA = "tls.ca = ca.crt";
    private static final int BRIDGES_PER_GATEWAY = 8;
    private static final List<GatewayProcess> GATEWAYS = new ArrayList<>();
    private static final Map<String, GatewayProcess> GATEWAY_OF = new HashMap<>();
    private static final Pki PKI = new Pki();
    private static final List<String> LISTENERS = new ArrayList<>();

    @AutoClose
    private static final Mosquitto BROKER = new Mosquitto();

    @AutoClose
    private static TestClient client;

    private static int mutualPort;

    @BeforeAll
    static void start() throws IOException {
        makeCertificates();
        int tls = listen("broker");
        int wss = listen("broker", "protocol websockets", "socket_domain ipv4");
        int ws = listen("", "protocol websockets", "socket_domain ipv4");
        mutualPort = listen("broker", "require_certificate true", "use_identity_as_username true");

        bridge("ssl", "ssl://localhost:" + tls, CA);
        bridge("mqtts", "mqtts://127.0.0.1:" + tls, "tls.ca = " + PKI.file("bundle.crt"));
        bridge("ws", "ws://127.0.0.1:" + ws);
        bridge("wss", "wss://localhost:" + wss + "/mqtt", CA);
        for (String name : List.of(
                "pkcs8", "pkcs1", "ec", "sec1", "ed25519", "pss", "boundpss", "lapsed", "stranger", "renewed")) {
            mutual(name, "tls.cert = " + name + ".crt", "tls.key = " + name + ".key");
        }
        mutual("chain", "tls.cert = chain.pem");
        mutual("anonymous");
        mutual("mismatched", "tls.cert = pkcs8.crt", "tls.key = pkcs1.key");
        mutual("encrypted", "tls.cert = ec.crt", "tls.key = encrypted.key");
        bridge("wrongca", "ssl://localhost:" + tls, "tls.ca = other.crt");
        bridge("wronghost", "ssl://localhost:" + listen("elsewhere"), CA);
        bridge(
                "wronghostwss",
                "wss://localhost:" + listen("elsewhere", "protocol websockets", "socket_domain ipv4"),
                CA);
        bridge("expired", "ssl://localhost:" + listen("old"), CA);
        bridge("underscore", "ssl://my_broker:" + tls, CA);
        mutual("deployed", "tls.cert = deployed.crt", "tls.key = deployed.key");
        bridge("plain", "tcp://localhost:" + tls);
        bridge("nottls", "ssl://localhost:" + BROKER.port(), CA);

        try (Stream<Path> files = Files.list(PKI.file(""))) {
            for (Path file : files.toList()) {
                for (GatewayProcess gateway : GATEWAYS) {
                    Files.copy(file, gateway.config().resolve(file.getFileName()));
                }
            }
        }
        BROKER.configure(LISTENERS.toArray(String[]::new)).start();
        client = TestClient.connect(BROKER.url(), "#");
        GATEWAYS.forEach(GatewayProcess::start);
    }

    @AfterAll
    static void stop() {
        GATEWAYS.forEach(GatewayProcess::close);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ssl",
                "mqtts",
                "ws",
                "wss",
                "pkcs8",
                "pkcs1",
                "ec",
                "sec1",
                "ed25519",
                "pss",
                "boundpss",
                "chain"
            })
    void takesCommandsOver(String name) {
        client.await(name + "/gw/status", "online");

        assertMatches(client.request(name + "/gw/display/lobby/set", "40"), "{'ok':true}");
        assertMatches(
                client.request(name + "/gw/display/lobby/set", "1".repeat(300_000)), "{'error':{'code':'too-large'}}");
        client.await(name + "/gw/info", "{'gateway':'gw'}");
    }

    @ParameterizedTest
    @CsvSource({
        "wrongca, not signed by a trusted CA",
        "wronghost, not for the host name localhost",
        "wronghostwss, not for the host name localhost",
        "expired, the broker's certificate has expired",
        "lapsed, in tls.cert expired on",
        "stranger, client certificate",
        "anonymous, client certificate",
        "plain, scheme",
        "nottls, port",
        "underscore, an underscore in the host name",
        "mismatched, fits no certificate",
        "encrypted, under a passphrase"
    })
    void refusesAndNamesTheCause(String name, String cause) {
        assertThat(GATEWAY_OF
                        .get(name)
                        .awaitLog("backlight.mqtt-" + name
                                + (name.matches("mismatched|encrypted|underscore") ? ".cfg" : ":")))
                .contains(cause);
        assertThat(client.received(0, name + "/#")).isEmpty();
    }

    @Test
    void aRenewedCertificateIsTakenUpWithoutARestart() {
        GatewayProcess gateway = GATEWAY_OF.get("renewed");
        gateway.awaitLog("backlight.mqtt-renewed:", "expired on");

        Sandbox.write(gateway.config().resolve("renewed.key"), PKI.text("pkcs8.key"));
        Sandbox.write(gateway.config().resolve("renewed.crt"), PKI.text("pkcs8.crt"));

        client.await("renewed/gw/status", "online");
        BROKER.process().awaitLog("as renewed:gw", "u'pkcs8'");
    }

    @Test
    void aKeyThatIsAwayOrHalfWrittenDoesNotStopAReconnection() {
        Path key = GATEWAY_OF.get("deployed").config().resolve("deployed.key");
        client.await("deployed/gw/status", "online");

        Sandbox.delete(key);
        forceReconnection();
        Sandbox.write(key, PKI.text("deployed.key").substring(0, 100));
        forceReconnection();
        Sandbox.write(key, PKI.text("deployed.key"));

        assertMatches(client.request("deployed/gw/display/lobby/set", "40"), "{'ok':true}");
    }

    /** Takes over the gateway's session for a moment. */
    private static void forceReconnection() {
        int mark = client.mark();
        new TestClient(BROKER.url(), "deployed:gw", options -> {}).close();
        client.await(mark, "deployed/gw/status", "online");
    }

    private static void makeCertificates() {
        PKI.authority("ca");
        PKI.authority("other");
        PKI.issue("broker", Pki.EC, "ca", 2, LOOPBACK_NAMES);
        PKI.issue("old", Pki.EC, "ca", -1, LOOPBACK_NAMES);
        PKI.issue("elsewhere", Pki.EC, "ca", 2, "subjectAltName=DNS:elsewhere.invalid");
        PKI.issue("pkcs8", Pki.RSA, "ca", 2, CLIENT);
        PKI.issue("pkcs1", "genrsa -traditional", "ca", 2, CLIENT);
        PKI.issue("ec", Pki.EC, "ca", 2, CLIENT);
        PKI.issue("sec1", "ecparam -genkey -name secp384r1", "ca", 2, CLIENT);
        PKI.issue("ed25519", "genpkey -algorithm ED25519", "ca", 2, CLIENT);
        PKI.issue("pss", "genpkey -algorithm RSA-PSS", "ca", 2, CLIENT);
        PKI.issue(
                "boundpss",
                "genpkey -algorithm RSA-PSS -pkeyopt rsa_pss_keygen_md:sha256"
                        + " -pkeyopt rsa_pss_keygen_mgf1_md:sha256 -pkeyopt rsa_pss_keygen_saltlen:32",
                "ca",
                2,
                CLIENT);
        PKI.issue("deployed", Pki.EC, "ca", 2, CLIENT);
        PKI.issue("lapsed", Pki.EC, "ca", -1, CLIENT);
        PKI.issue("renewed", Pki.EC, "ca", -1, CLIENT);
        PKI.issue("stranger", Pki.EC, "other", 2, CLIENT);
        PKI.issue("middle", Pki.EC, "ca", 2, "basicConstraints=critical,CA:TRUE");
        PKI.issue("leaf", Pki.EC, "middle", 2, CLIENT);
        PKI.openssl("pkey -in ec.key -aes128 -passout pass:phrase -out encrypted.key");
        assertThat(PKI.text("pkcs1.key", "sec1.key")).contains("RSA PRIVATE KEY", "EC PARAMETERS", "EC PRIVATE KEY");
        Sandbox.write(
                PKI.file("bundle.crt"),
                "\uFEFF" + PKI.text("other.crt", "ca.crt").replace("\n", "\r\n"));
        Sandbox.write(PKI.file("chain.pem"), "Bag Attributes", PKI.text("middle.crt", "leaf.key", "leaf.crt"));
    }

    private static int listen(String certificate, String... more) {
        int port = Sandbox.freePort();
        LISTENERS.add("listener " + port + " " + Sandbox.LOOPBACK);
        if (!certificate.isEmpty()) {
            LISTENERS.add("cafile " + PKI.file("ca.crt"));
            LISTENERS.add("certfile " + PKI.file(certificate + ".crt"));
            LISTENERS.add("keyfile " + PKI.file(certificate + ".key"));
        }
        LISTENERS.addAll(List.of(more));
        return port;
    }

    private static void mutual(String name, String... lines) {
        bridge(name, "ssl://localhost:" + mutualPort, CA, String.join("\n", lines));
    }

    private static void bridge(String name, String url, String... lines) {
        if (GATEWAY_OF.size() % BRIDGES_PER_GATEWAY == 0) {
            GATEWAYS.add(new GatewayProcess("gw").simulated("lobby", "ISL97673"));
        }
        GatewayProcess gateway = GATEWAYS.get(GATEWAYS.size() - 1);
        GATEWAY_OF.put(name, gateway);
        gateway.configure(
                "backlight.mqtt-" + name,
                "url = " + url,
                "root = " + name,
                "reconnect.max.s = 3",
                String.join("\n", lines));
    }
}
