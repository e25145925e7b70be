package io.backlight.itests.containers;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Artemis;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** The deployment package on the OSGi bundles of each Kura release, configured as Kura would configure it. */
@ParameterizedClass
@ValueSource(strings = {"5.6", "6"})
class KuraIT {
    @AutoClose
    private static final Artemis BROKER = Artemis.started();

    private final String id = "gw-" + UUID.randomUUID();

    @AutoClose
    private final TestClient client = TestClient.connect(BROKER.url(), "backlight/" + id + "/#");

    @AutoClose
    private final KuraProcess kura;

    private final LobbyDisplay lobby = new LobbyDisplay(client, id);

    KuraIT(String release) {
        kura = new KuraProcess(release);
    }

    @AfterEach
    void nothingFailed() {
        assertThat(kura.process().log())
                .noneMatch(line -> line.matches(".*(SEVERE|NoSuchMethodError|NoClassDefFoundError).*"));
    }

    @Test
    void aCleanRestartNeitherBlinksNorLosesAnEventThatNoBrokerHasHad() throws IOException {
        installAndLight();
        lobby.chip("{'open':[5]}");
        client.await(lobby.topic("events"), "{'display':'lobby','type':'channel-failed','channel':5}");
        int lightChanges = lobby.chip("{}").get("lightChanges").asInt();

        int mark = client.mark();
        kura.run("update", "main", "url=tcp://" + Sandbox.LOOPBACK + ":" + Sandbox.freePort());
        lobby.awaitStatus(mark, "offline");
        kura.run("create", "backlight.bus.sim", "spare", "chip=ISL97674", "channels=0-3");
        kura.run("create", "backlight.display", "hall", "bus=spare", "chip=ISL97674", "power.on=on", "channels=0-4");
        Path events = Checkout.find(kura.home.resolve("data/backlight/journal"), "events-*.log");
        patiently().until(() -> Files.readString(events).matches("(?s).*\"display\":\"hall\".*"));
        String servicePid = kura.run("pid", "lobby");
        Path wiped = Sandbox.write(Path.of(kura.run("storage")).resolveSibling("marker"), "x");
        kura.stop();
        Instant stopped = Instant.now();
        int restart = client.mark();

        kura.start().run("update", "main", "url=" + BROKER.url());

        assertThat(wiped).doesNotExist();
        assertThat(kura.run("pid", "lobby")).isNotEqualTo(servicePid);
        JsonNode event = client.await(
                        mark, lobby.topic("events"), "{'display':'hall','type':'channel-failed','channel':4}")
                .json();
        assertThat(Instant.parse(event.get("time").asText())).isBefore(stopped);
        // The journal sends that by itself, perhaps before the monitor has read its notes.
        client.await(restart, lobby.topic("display/lobby/state"), "{'failedChannels':[5]}");
        assertMatches(
                client.insist(lobby.topic("display/lobby/get"), "{}"),
                "{'state':{'brightness':40,'failedChannels':[5]}}");
        assertMatches(lobby.chip("{}"), "{'lightChanges':" + lightChanges + "}");

        mark = client.mark();
        kura.run("delete", "hall");
        client.await(mark, lobby.topic("events"), "{'display':'hall','state':'cleared'}");
        client.await(
                mark,
                lobby.topic("display/hall/state"),
                message -> message.text().isEmpty());
    }

    @Test
    void aNewerPackageTakesOverWithoutABlinkAndUninstallingLeavesOnlyTheData() {
        installAndLight();
        List<String> before = kura.list("bundles");

        int mark = client.mark();
        kura.run("install", BuiltPackages.newerDp().toString());
        lobby.awaitStatus(mark, "online");
        lobby.assertNeverBlinked();
        assertThat(kura.list("bundles"))
                .hasSameSizeAs(before)
                .filteredOn(bundle -> bundle.startsWith("io.backlight."))
                .allMatch(bundle -> bundle.endsWith(BuiltPackages.NEWER + " active"));

        mark = client.mark();
        kura.run("uninstall", "backlight-gateway");
        lobby.awaitStatus(mark, "offline");
        assertThat(kura.list("bundles")).noneMatch(bundle -> bundle.matches(".*(backlight|pi4j|jna).*"));
        assertThat(kura.home.resolve("data/backlight/displays.json")).content().contains("lobby");
    }

    @Test
    void dataInTheFrameworksStorageIsMovedOutBeforeAnythingOpensIt() throws IOException {
        kura.start();
        Path earlier = Path.of(kura.run("storage"));
        try (GatewayProcess first = new GatewayProcess(id)
                .broker(BROKER.url())
                .configure("backlight.bus.sim-bench", "chip = ISL97674")
                .configure("backlight.display-lobby", "bus = bench", "chip = ISL97674")) {
            first.start();
            lobby.dimTo40();
            first.process().stop();
            Files.createDirectories(earlier);
            for (String entry : List.of("displays.json", "journal", "sim")) {
                Files.move(first.data().resolve(entry), earlier.resolve(entry));
            }
        }

        int mark = client.mark();
        installAndConfigure();
        lobby.awaitStatus(mark, "online");

        lobby.assertNeverBlinked();
        assertThat(earlier).doesNotExist();
    }

    @Test
    void theConsoleListsEachInstanceOnceAndItsPasswordReachesTheBrokerInTheClear() throws IOException {
        install();
        assertThat(kura.list("factories")).containsExactlyInAnyOrderElementsOf(MetatypeIT.factoryPids());
        // The console makes an instance with nothing but its defaults.
        kura.list("factories").forEach(factory -> kura.run("create", factory, "new-" + factory));
        kura.run("create", "backlight.bus.i2c", "absent", "device=/dev/i2c-9999");
        kura.process().awaitLog("backlight.bus.i2c-absent", "/dev/i2c-9999");
        patiently()
                .untilAsserted(() -> assertThat(kura.list("console"))
                        .doesNotHaveDuplicates()
                        .containsAll(MetatypeIT.singlePids())
                        .containsAll(MetatypeIT.factoryPids().stream()
                                .map(factory -> "new-" + factory)
                                .toList()));

        try (ServerSocket broker = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            broker.setSoTimeout(60_000);
            String url = "url=tcp://" + Sandbox.LOOPBACK + ":" + broker.getLocalPort();
            kura.run("create", "backlight.mqtt", "main", url, "username=gw", "password=given-at-first");
            assertThat(connectPacket(broker)).endsWith("given-at-first");
            kura.run("update", "main", "password= \"changed läter\" ");
            patiently().until(() -> connectPacket(broker).endsWith(" \"changed läter\" "));
        }
        kura.run("delete", "main");
        patiently().until(() -> !kura.list("console").contains("main"));
        assertThat(kura.process().log())
                .noneMatch(line -> line.contains("given-at-first") || line.contains("changed l"));
    }

    private void install() {
        if (kura.process() == null) {
            kura.start();
        }
        assertThat(kura.run("install", BuiltPackages.DP.toString())).isEqualTo(BuiltPackages.VERSION);
        assertThat(kura.list("bundles"))
                .containsAll(BuiltPackages.ourSymbolicNames().stream()
                        .map(name -> name + " " + BuiltPackages.VERSION + " active")
                        .toList());
    }

    private void installAndConfigure() {
        install();
        patiently().until(() -> kura.list("console").contains("backlight.gateway"));
        kura.run("update", "backlight.gateway", "id=" + id);
        kura.run("create", "backlight.bus.sim", "bench", "chip=ISL97674");
        kura.run("create", "backlight.display", "lobby");
        kura.run("update", "lobby", "bus=bench", "chip=ISL97674");
        kura.run("create", "backlight.mqtt", "main");
        kura.run("update", "main", "url=" + BROKER.url());
    }

    private void installAndLight() {
        installAndConfigure();
        lobby.dimTo40();
    }

    /** The next CONNECT, whose last field is the password. */
    private static String connectPacket(ServerSocket broker) throws IOException {
        try (Socket socket = broker.accept()) {
            DataInputStream in = new DataInputStream(socket.getInputStream());
            int length = 0;
            for (int shift = 0, next = in.read() < 0 ? 0 : 0x80; next >= 0x80; shift += 7) {
                next = in.readUnsignedByte();
                length |= (next & 0x7F) << shift;
            }
            return new String(in.readNBytes(length), StandardCharsets.UTF_8);
        }
    }
}
