package io.backlight.itests.containers;

import static io.backlight.itests.containers.BuiltPackages.NEWER;
import static io.backlight.itests.containers.BuiltPackages.VERSION;
import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Artemis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The KAR in a Karaf that can reach no repository, worked through its deploy folder and its console. */
@DisabledOnOs(OS.WINDOWS)
class KarafIT {
    @AutoClose
    private static final Artemis BROKER = Artemis.started();

    private final String id = "gw-" + UUID.randomUUID();

    @AutoClose
    private final TestClient client = TestClient.connect(BROKER.url(), "backlight/" + id + "/#");

    @AutoClose
    private final KarafProcess karaf = new KarafProcess();

    private final LobbyDisplay lobby = new LobbyDisplay(client, id);

    @Test
    void anInstallAnUpgradeAndAnUninstallEachLeaveOneGatewayOrNone() throws IOException {
        karaf.start();
        List<String> stock = karaf.run("bundle:list -s -t 0 --no-format");
        Path first = karaf.deploy("backlight.kar", Files.readAllBytes(BuiltPackages.KAR));
        awaitOnly(VERSION);
        configure("backlight");
        lobby.dimTo40();
        assertThat(copiesOfTheFolder()).isEmpty();

        Path jar = karaf.deploy(
                "display.jar",
                BuiltPackages.withVersion(Files.readAllBytes(GatewayProcess.bundle("display")), NEWER)
                        .bytes());
        patiently().until(() -> karaf.log().matches("(?s).*Error while starting bundle[^\n]*display.jar.*"));
        assertThat(karaf.ourBundles())
                .contains(
                        "io.backlight.display " + NEWER + " Installed", "io.backlight.display " + VERSION + " Active");
        Files.delete(jar);
        awaitOnly(VERSION);

        int mark = client.mark();
        Path newer = karaf.deploy("backlight-newer.kar", BuiltPackages.newerKar());
        awaitOnly(NEWER);
        lobby.awaitStatus(mark, "online");
        lobby.assertNeverBlinked();
        Files.delete(first);
        patiently().until(() -> Files.notExists(karaf.base.resolve("data/kar/backlight")));
        awaitOnly(NEWER);
        lobby.assertNeverBlinked();

        mark = client.mark();
        karaf.run("feature:uninstall backlight");
        lobby.awaitStatus(mark, "offline");
        assertThat(karaf.ourBundles()).isEmpty();

        mark = client.mark();
        karaf.run("feature:install backlight-simulator");
        lobby.awaitStatus(mark, "online");
        lobby.assertNeverBlinked();
        assertThat(karaf.ourBundles()).noneMatch(bundle -> bundle.contains("pi4j"));
        karaf.run("feature:install backlight; feature:uninstall backlight-simulator");
        awaitOnly(NEWER);

        Files.delete(newer);
        patiently().until(() -> Files.notExists(karaf.base.resolve("data/kar/backlight-newer")));
        assertThat(karaf.run("bundle:list -s -t 0 --no-format").stream().filter(line -> line.contains("\t")))
                .containsExactlyElementsOf(
                        stock.stream().filter(line -> line.contains("\t")).toList());
        assertThat(karaf.base.resolve("backlight/backlight.display-lobby.cfg")).exists();
        assertThat(karaf.base.resolve("data/backlight/displays.json")).content().contains("lobby");
    }

    @Test
    void besideTheFirstReleaseItTakesOverWithThatOnesFolderClosedToOthers() throws IOException {
        configure("etc/backlight");
        Sandbox.write(karaf.base.resolve("etc/backlight/password"), "hunter2");
        Path first = karaf.deploy("first.kar", BuiltPackages.firstReleaseKar());
        karaf.start();
        lobby.dimTo40();

        karaf.deploy("backlight.kar", Files.readAllBytes(BuiltPackages.KAR));
        patiently().until(() -> karaf.log().matches("(?s).*is installed twice.*The data folder is.*This gateway is.*"));
        // The gateway takes over at a pause in the starting of bundles, which need not be its end.
        patiently().until(() -> karaf.ourBundles().containsAll(active(VERSION)));
        lobby.assertNeverBlinked();
        assertThat(karaf.ourBundles())
                .filteredOn(bundle -> bundle.endsWith("Active"))
                .containsExactlyInAnyOrderElementsOf(active(VERSION));

        Files.delete(first);
        awaitOnly(VERSION);
        lobby.assertNeverBlinked();
        assertThat(karaf.log())
                .doesNotContain("session taken over")
                .contains("move this folder to " + karaf.base.toRealPath().resolve("backlight"));
        assertThat(permissions(karaf.base.resolve("data/tmp"))).isEqualTo("rwx------");
        assertThat(copiesOfTheFolder())
                .isNotEmpty()
                .allSatisfy(copy -> assertThat(permissions(copy)).isEqualTo("rw-------"));
    }

    @Test
    void whatIsSetInTheShellOrInEtcKeepsItsNameOutlastsARestartAndShowsInConfigGet() throws IOException {
        configure("backlight");
        karaf.deploy("backlight.kar", Files.readAllBytes(BuiltPackages.KAR));
        karaf.start();
        lobby.dimTo40();

        karaf.run("config:property-set -p backlight.display~lobby current.limit.ma 10");
        patiently()
                .until(() -> configs()
                        .at("/configs/backlight.display-lobby/current.limit.ma")
                        .asText()
                        .equals("10"));
        JsonNode limited = patiently()
                .until(
                        () -> lobby.chip("{}"),
                        chip -> chip.at("/registers/0x07").asInt() < 255);
        karaf.run("config:property-set -p backlight.display~lobby poll.ms 1");
        patiently().until(() -> karaf.log().matches("(?s).*poll.ms[^\n]*10 to 60000.*"));
        Sandbox.write(karaf.base.resolve("etc/backlight.bus.sim-spare.cfg"), "chip = ISL97673");
        karaf.run("config:edit --factory --alias hall backlight.display");
        karaf.run("config:property-set bus spare; config:property-set chip ISL97673; config:update");
        client.await(lobby.topic("display/hall/availability"), "online");

        karaf.stop();
        int mark = client.mark();
        karaf.start();
        client.await(mark, lobby.topic("display/hall/availability"), "online");
        client.insist(lobby.topic("display/lobby/get"), "{}");

        assertMatches(configs(), """
                {'configs':{'backlight.display-lobby':{'current.limit.ma':'10'},'backlight.display-hall':{'bus':'spare'},
                'backlight.bus.sim-spare':{'chip':'ISL97673'}},'overridden':['backlight.display-lobby'],
                'external':['backlight.bus.sim-spare','backlight.display-hall']}""");
        assertMatches(
                lobby.chip("{}"),
                "{'registers':" + limited.get("registers") + ",'lightChanges':" + limited.get("lightChanges") + "}");
        assertThat(client.request(lobby.topic("config/set"), "{'set':{'backlight.display-hall':{'poll.ms':50}}}")
                        .toString())
                .contains("\"ok\":false", "belongs to the container");

        Sandbox.write(
                karaf.base.resolve("backlight/backlight.display-lobby.cfg"),
                "bus = bench",
                "chip = ISL97674",
                "current.limit.ma = 15",
                "rset.ohms = 20100");
        Path karafsCopy = karaf.base.resolve("etc/backlight.display-lobby.cfg");
        patiently().until(() -> Files.readString(karafsCopy).matches("(?s).*current.limit.ma *= *\"?15\\b.*"));
        assertMatches(configs(), "{'configs':{'backlight.display-lobby':{'current.limit.ma':'15'}},'overridden':[]}");

        int logged = karaf.log().length();
        karaf.run("config:delete backlight.display~lobby");
        patiently().until(() -> karaf.log().indexOf("Applied backlight.display-lobby", logged) > 0);
        client.insist(lobby.topic("display/lobby/get"), "{}");
        Sandbox.write(karaf.base.resolve("backlight/backlight.bus.sim-spare.cfg"), "chip = ISL97635");
        patiently().until(() -> karaf.log().contains("backlight.bus.sim-spare.cfg: is not used"));
        assertMatches(configs(), "{'configs':{'backlight.bus.sim-spare':{'chip':'ISL97673'}}}");
        Sandbox.write(karaf.base.resolve("etc/backlight/backlight.journal.cfg"), "max.events = 500");
        patiently().until(() -> karaf.log().contains("etc/backlight: is not read"));
    }

    @Test
    void theLauncherAndKarafKeepEachOtherOffADataFolder() throws IOException {
        configure("backlight");
        karaf.deploy("backlight.kar", Files.readAllBytes(BuiltPackages.KAR));
        ProcessBuilder launcher = new ProcessBuilder(
                GatewayProcess.home().resolve("bin/backlight-gateway").toString(),
                "--config",
                Sandbox.folder("config").toString(),
                "--data",
                karaf.base.resolve("data/backlight").toString());
        try (Child other = new Child("launcher", launcher)) {
            other.awaitLog("started; configuration in");
            karaf.start();
            patiently().until(() -> karaf.log().contains("another gateway is running on this folder"));
            awaitOnly(VERSION);
            assertThat(karaf.log()).doesNotContain("This gateway is");
        }
        lobby.dimTo40();

        assertThat(Child.run(launcher).output()).contains("another gateway is running");
    }

    private void configure(String folderName) {
        Path folder = karaf.base.resolve(folderName);
        Sandbox.write(folder.resolve("backlight.gateway.cfg"), "id = " + id);
        Sandbox.write(folder.resolve("backlight.bus.sim-bench.cfg"), "chip = ISL97674");
        Sandbox.write(
                folder.resolve("backlight.display-lobby.cfg"), "bus = bench", "chip = ISL97674", "rset.ohms = 20100");
        Sandbox.write(folder.resolve("backlight.mqtt-main.cfg"), "url = " + BROKER.url(), "remote.config = true");
    }

    private void awaitOnly(String version) {
        List<String> expected = active(version);
        patiently().untilAsserted(() -> assertThat(karaf.ourBundles()).containsExactlyInAnyOrderElementsOf(expected));
    }

    private static List<String> active(String version) {
        return BuiltPackages.ourSymbolicNames().stream()
                .map(name -> name + " " + version + " Active")
                .toList();
    }

    private JsonNode configs() {
        return client.insist(lobby.topic("config/get"), "{}");
    }

    private List<Path> copiesOfTheFolder() throws IOException {
        try (Stream<Path> files = Files.walk(karaf.base.resolve("data/tmp"))) {
            return files.filter(file -> file.endsWith("backlight.jar")).toList();
        }
    }

    private static String permissions(Path path) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
    }
}
