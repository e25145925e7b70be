package io.backlight.itests.system.mqtt;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Logins, and the ACL that is shipped for Mosquitto. */
class AclIT {
    private static final String PASSWORD = "s3cr$t #\\x";

    private final String shipped =
            Sandbox.io(() -> Files.readString(GatewayProcess.home().resolve("config/mosquitto/backlight.acl")));

    @AutoClose
    private final Mosquitto broker = new Mosquitto();

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw").simulated("lobby", "ISL97673");

    private final String set = gateway.topic("lobby", "set");

    @AutoClose
    private TestClient admin;

    @BeforeEach
    void startBroker() {
        Path passwords = Sandbox.write(
                broker.folder().resolve("passwd"),
                Stream.of("gw", "other", "viewer", "operator", "maintainer", "admin")
                        .map(user -> user + ":" + PASSWORD)
                        .toArray(String[]::new));
        assertThat(Child.run("mosquitto_passwd", "-U", passwords.toString()).status())
                .isZero();
        Path acl = Sandbox.write(broker.folder().resolve("acl"), shipped);
        broker.configure("allow_anonymous false", "password_file " + passwords, "acl_file " + acl)
                .start();
        admin = login("admin");
    }

    @Test
    void theShippedAclLetsAGatewayWorkAndConfinesEveryoneElse() {
        gateway.broker(
                        broker.url(),
                        "username = gw",
                        "password = " + PASSWORD,
                        "homeassistant = true",
                        "remote.config = true")
                .start();
        admin.await(gateway.topic("status"), "online");
        try (TestClient operator = login("operator");
                TestClient viewer = login("viewer");
                TestClient other = login("other")) {
            assertMatches(operator.request("backlight/groups/all/set", "40"), "{'ok':true}");
            operator.request(gateway.topic("sim/lobby/set"), "{'open':[3]}");
            viewer.await(gateway.topic("events"), "{'channel':3}");
            viewer.await(gateway.topic("lobby", "telemetry"), "{'display':'lobby'}");
            operator.await(0, "homeassistant/device/gw/lobby/config", each -> true);

            for (String topic :
                    List.of(set, "backlight/groups/all/set", gateway.topic("status"), gateway.topic("events"))) {
                other.publish(topic, "77");
                viewer.publish(topic, "77");
            }
            operator.publish(gateway.topic("config/set"), "77");
            other.publish("backlight/other/status", "online");
            admin.await("backlight/other/status", "online");
            other.await("backlight/other/status", "online");

            assertThat(admin.received(0, "#")).noneMatch(each -> each.matches("77"));
            assertThat(other.received(0, "#"))
                    .map(ReceivedMessage::topic)
                    .containsOnly("backlight/groups/all/set", "backlight/other/status");
        }
        assertThat(admin.request(gateway.topic("config/get"), "{}").toString())
                .contains("username")
                .doesNotContain("s3cr");
        assertThat(admin.received(0, "#")).noneMatch(each -> each.text().contains("s3cr"));
        assertThat(gateway.process().log()).noneMatch(line -> line.contains("s3cr") || line.contains("refuse"));
    }

    @Test
    void onlyAMaintainerMayAskForTheLogOrReadIt() {
        gateway.broker(broker.url(), "username = gw", "password = " + PASSWORD, "remote.admin = true")
                .start();
        admin.await(gateway.topic("status"), "online");
        gateway.awaitLog("connected to");
        try (TestClient maintainer = login("maintainer");
                TestClient operator = login("operator");
                TestClient viewer = login("viewer");
                TestClient other = login("other")) {
            List<TestClient> ordinary = List.of(operator, viewer, other);
            ordinary.forEach(user -> user.publish(gateway.topic("admin/restart"), "{}"));
            maintainer.publish(gateway.topic("admin/logs"), "{}");

            assertThat(maintainer
                            .await(gateway.topic("admin/logs/reply"), "{'ok':true}")
                            .text())
                    .contains("connected to");
            assertThat(admin.received(0, gateway.topic("admin/restart"))).isEmpty();
            admin.publish("backlight/other/display/x/set", "last");
            for (TestClient user : ordinary) {
                user.await("backlight/other/display/x/set", "last");
                assertThat(user.received(0, gateway.topic("admin/#"))).isEmpty();
            }
        }
    }

    @Test
    void aBadPasswordIsNamedAndAMendedPasswordFileIsTakenUp() {
        Path file = Sandbox.write(gateway.config().resolve("password"), "s3cr-wrong");
        gateway.broker(broker.url(), "username = gw", "password.file = password", "reconnect.max.s = 1")
                .start();
        gateway.awaitLog("refused the connection", "password");

        Sandbox.write(file, PASSWORD);

        admin.await(gateway.topic("status"), "online");
        assertThat(gateway.process().log()).noneMatch(line -> line.contains("s3cr"));
    }

    @Test
    void aPasswordFileThatComesLateOrIsAwayDoesNotHarmTheLink() {
        Path file = gateway.config().resolve("password");
        gateway.broker(broker.url(), "username = gw", "password.file = password", "reconnect.max.s = 1")
                .start();
        gateway.awaitLog("password.file", "does not exist");
        Sandbox.write(file, PASSWORD);
        admin.await(gateway.topic("status"), "online");

        Sandbox.delete(file);
        gateway.simulated("hall", "ISL97673");
        admin.await(gateway.topic("hall", "availability"), "online");
        assertThat(admin.received(0, gateway.topic("status"))).hasSize(1);
        admin.close();
        broker.restart();

        admin = login("admin");
        admin.await(gateway.topic("status"), "online");
    }

    @Test
    void aDeniedTopicIsNamedBlocksNothingElseAndLosesNoEvent() {
        reloadAcl(shipped.replace("pattern write backlight/%u/events\n", ""));
        gateway.broker(broker.url(), "username = gw", "password = " + PASSWORD).start();
        admin.await(gateway.topic("status"), "online");
        admin.request(set, "40");

        admin.request(gateway.topic("sim/lobby/set"), "{'open':[3]}");
        gateway.awaitLog("refuses a message", gateway.topic("events"), "not authorized", "ACL");
        admin.await(gateway.topic("lobby", "state"), "{'failedChannels':[3]}");
        assertMatches(admin.request(set, "60"), "{'ok':true}");
        reloadAcl(shipped);

        admin.await(gateway.topic("events"), "{'seq':1,'channel':3}");
        assertThat(admin.received(0, gateway.topic("status"))).hasSize(1);
    }

    private void reloadAcl(String text) {
        Sandbox.write(broker.folder().resolve("acl"), text);
        int mark = broker.process().mark();
        broker.process().signal("HUP");
        broker.process().awaitLog(mark, "Reloading config");
    }

    private TestClient login(String user) {
        return new TestClient(broker.url(), user, options -> {
                    options.setUserName(user);
                    options.setPassword(PASSWORD.getBytes(StandardCharsets.UTF_8));
                })
                .subscribe("#");
    }
}
