package io.backlight.itests.system.update;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static io.backlight.itests.system.update.UpdatePackages.backlight;
import static io.backlight.itests.system.update.UpdatePackages.run;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import io.backlight.itests.harness.server.TcpProxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** One packaged gateway and the command line. */
class UpdateIT {
    private final UpdatePackages packages = new UpdatePackages();

    @AutoClose
    private final Mosquitto broker = new Mosquitto();

    @AutoClose
    private final TcpProxy gatewayLink = new TcpProxy(broker.port());

    @AutoClose
    private final SenderLink senderLink = new SenderLink(broker.port());

    @AutoClose
    private final GatewayProcess gateway = packages.gateway("gw", gatewayLink.url());

    @AutoClose
    private TestClient client;

    @Test
    void whatIsRefusedSaysWhyAndLeavesNothingBehind() {
        start();
        Path driver = packages.jar("driver-isl976xx", "90.0.0");
        Path good = packages.pack(driver);
        Path foreign;
        Path older;

        reconnectWith();
        // The timeout also bounds connecting, so it cannot be short. The other packages are made while it runs out.
        try (Child unheard =
                new Child("update", backlight("update", good, "gw", "--url", broker.url(), "--timeout", 4))) {
            Path jarsigner = Path.of(Checkout.java()).resolveSibling("jarsigner");
            assertThat(run(0, new ProcessBuilder(jarsigner.toString(), "-verify", good.toString())))
                    .contains("jar verified");
            packages.key("stranger", "rsa:2048");
            foreign = packages.packAs("stranger", driver);
            older = packages.pack(driver, packages.jar("journal", "0.0.9"));

            assertThat(unheard.awaitExit()).isEqualTo(3);
            assertThat(unheard.log()).anyMatch(line -> line.contains("remote.admin = true"));
        }
        reconnectWith("remote.admin = true");

        assertThat(update(1, foreign)).contains("CN=stranger", "not in 'trust'");
        assertThat(update(1, older)).contains("journal 0.0.9 is older");
        assertThat(update(1, Sandbox.write(broker.folder().resolve("big.dp"), new byte[5 << 20])))
                .contains("limit is 4 MiB");
        assertThat(update(1, "--revert")).contains("no earlier set");
        gateway.deploy(GatewayProcess.bundle("driver-isl976xx"));
        assertThat(update(1, good)).contains("deploy folder");

        assertThat(UpdatePackages.storedFiles(gateway)).isEmpty();
        assertThat(client.received(0, gateway.topic("events"))).isEmpty();
        assertThat(gateway.process().log()).noneMatch(line -> line.contains("Trying"));
    }

    @Test
    void smallPiecesOutlastCutLinksAndARestartAndTheUpdateOutlastsAnotherAndCanBeReverted() {
        // With no session, the piece that is on its way at the kill is always lost, however quick the restart.
        gateway.broker(gatewayLink.url(), "remote.admin = true", "reconnect.max.s = 1", "session.expiry.s = 0");
        start("max_packet_size 2048");
        Path file = packages.pack(packages.jar("mqtt-connection", "90.0.0"), packages.jar("mqtt-bridge", "90.0.0"));
        senderLink.passPiecesUpTo(file.toFile().length() * 9 / 10);
        try (Child update =
                new Child("update", backlight("update", file, "gw", "--url", senderLink.url(), "--timeout", 3))) {
            update.awaitLog("sent 2");
            senderLink.cut();
            update.awaitLog("resuming at");
            gateway.kill();
            int mark = update.mark();
            gateway.start();
            update.awaitLog(mark, "resuming at");
            gatewayLink.cut();
            senderLink.passAllPieces();
            assertThat(update.awaitExit()).isZero();
            assertThat(update.log()).noneMatch(line -> line.matches(".*resuming at 1?\\d%"));
        }
        client.await(gateway.topic("events"), "{'type':'update-installed','seq':1}");

        gateway.kill();
        int mark = client.mark();
        gateway.start();
        client.await(mark, gateway.topic("info"), "{'update':{'name':'io.backlight.mqtt.bridge','version':'90.0.0'}}");
        assertThat(update(0, file)).contains("unchanged");

        assertThat(update(0, "--revert", "--json")).contains("\"result\":\"reverted\",\"runs\":\"shipped\"");
        client.await(gateway.topic("events"), "{'type':'update-reverted','seq':2}");
        assertThat(UpdatePackages.storedFiles(gateway)).hasSize(1);
    }

    @Test
    void aPackageThatSilencesTheBridgeOrTheUpdaterIsUndoneWhole() {
        start();
        client.insist(gateway.topic("lobby", "set"), "40");
        packages.shortenTrial(gateway);
        Path sound = packages.jar("driver-isl976xx", "90.0.0");

        assertThat(update(1, packages.pack(sound, packages.idleJar("mqtt-bridge", "90.0.0"))))
                .contains("undone", "the broker of backlight.mqtt-main was not back");
        int mark = client.mark();
        assertThat(update(1, packages.pack(sound, packages.idleJar("mqtt-update", "90.0.0"))))
                .contains("undone", "the updater did not report");

        client.await(mark, gateway.topic("events"), "{'type':'update-reverted','seq':2}");
        patiently().untilAsserted(() -> {
            var infos = client.received(mark, gateway.topic("info"));
            assertThat(Set.copyOf(
                            UpdatePackages.versions(infos.get(infos.size() - 1).json())
                                    .values()))
                    .hasSize(1)
                    .doesNotContain("90.0.0");
        });
        assertMatches(client.insist(gateway.topic("sim/lobby/set"), "{}"), "{'sim':{'light':0.4,'lightChanges':1}}");
    }

    @Test
    void anAnswerOnAnotherGatewaysTopicOrUnderRepliesDoesNotCount() {
        broker.start();
        client = TestClient.connect(broker.url(), gateway.topic("admin/update"));
        try (Child update =
                new Child("update", backlight("update", "--revert", "gw", "--url", broker.url(), "--timeout", 600))) {
            // After a refusal it asks once more, for what the gateway runs. With this timeout it repeats neither
            // request.
            for (int count = 1; count <= 2; count++) {
                MqttProperties request = client.await(0, "#", count, any -> true)
                        .get(count - 1)
                        .message()
                        .getProperties();
                assertThat(request.getResponseTopic()).isEqualTo(gateway.topic("admin/update/reply"));
                for (String topic : List.of(
                        "backlight/other/admin/update/reply", "backlight/replies/cli", request.getResponseTopic())) {
                    MqttMessage answer = TestClient.message(
                            "{\"ok\":false,\"error\":{\"code\":\"forbidden\",\"message\":\"from " + topic + "\"}}");
                    answer.getProperties().setCorrelationData(request.getCorrelationData());
                    client.publish(topic, answer);
                }
            }

            assertThat(update.awaitExit()).isEqualTo(1);
            assertThat(update.log())
                    .filteredOn(line -> line.contains("forbidden: from"))
                    .isNotEmpty()
                    .allMatch(line -> line.contains("from backlight/gw/"));
        }
    }

    @Test
    void aKeyUnderAPassphraseSigns() {
        Path passphrase = Sandbox.write(broker.folder().resolve("passphrase"), "open sesame");
        Path file = broker.folder().resolve("signed.dp");
        ProcessBuilder pack = packages.packLocked(passphrase, file, GatewayProcess.bundle("journal"));
        assertThat(run(2, pack)).contains("under a passphrase", "--tls-password-file");

        pack.command().addAll(List.of("--tls-password-file", passphrase.toString()));
        run(0, pack);
        Path jarsigner = Path.of(Checkout.java()).resolveSibling("jarsigner");
        assertThat(run(0, new ProcessBuilder(jarsigner.toString(), "-verify", file.toString())))
                .contains("jar verified");
    }

    @Test
    void theShippedAclLetsAMaintainerUpdateAndNoOperator() {
        Path passwords = Sandbox.write(broker.folder().resolve("passwd"), "gw:pw", "operator:pw", "maintainer:pw");
        run(0, new ProcessBuilder("mosquitto_passwd", "-U", passwords.toString()));
        Path acl = Sandbox.write(
                broker.folder().resolve("acl"),
                Sandbox.io(() -> Files.readAllBytes(GatewayProcess.home().resolve("config/mosquitto/backlight.acl"))));
        broker.configure("allow_anonymous false", "password_file " + passwords, "acl_file " + acl)
                .start();
        gateway.broker(broker.url(), "remote.admin = true", "username = gw", "password = pw")
                .start();
        Path password = Sandbox.write(broker.folder().resolve("password"), "pw");
        Path sameVersion = packages.pack(
                packages.jar("journal", UpdatePackages.shippedVersion("journal"), "Bundle-Description", "mended"));

        assertThat(update(1, sameVersion, "--username", "operator", "--password-file", password))
                .contains("this user's rights");
        client = new TestClient(broker.url(), "watcher", options -> {
            options.setUserName("maintainer");
            options.setPassword("pw".getBytes(StandardCharsets.UTF_8));
        });
        client.subscribe(gateway.topic("status")).await(gateway.topic("status"), "online");
        assertThat(update(0, sameVersion, "--username", "maintainer", "--password-file", password))
                .contains("installed");
    }

    private void start(String... brokerSettings) {
        broker.configure(brokerSettings).start();
        client = TestClient.connect(
                broker.url(), gateway.topic("status"), gateway.topic("info"), gateway.topic("events"));
        gateway.start();
        client.await(gateway.topic("status"), "online");
    }

    private void reconnectWith(String... lines) {
        int mark = client.mark();
        gateway.broker(gatewayLink.url(), lines);
        client.await(mark, gateway.topic("status"), "online");
    }

    private String update(int status, Object... arguments) {
        ProcessBuilder command = backlight("update", "--url", broker.url());
        Arrays.stream(arguments).map(String::valueOf).forEach(command.command()::add);
        command.command().add("gw");
        return run(status, command);
    }
}
