package io.backlight.itests.system.mqtt;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Logs, diagnosis and restart, from the command line to a packaged gateway that has no supervisor. */
class AdminIT {
    private static final String PASSWORD = "s3cr3t-word";

    @AutoClose
    private final Mosquitto broker = Mosquitto.started("max_packet_size 4096");

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), "backlight/#");

    private final Path record = Sandbox.folder("admin").resolve("record");

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw1")
            .simulated("lobby", "ISL97673")
            .configure("backlight.bus.sim-lobby", "chip = ISL97673", "record = " + record);

    @Test
    void logsAndDiagnoseAnswerOnlyUnderRemoteAdminAndHoldNoSecret() {
        gateway.broker(broker.url())
                .configure("backlight.display-broken", "bus = lobby", "chip = " + PASSWORD)
                .environment("BACKLIGHT_JAVA_OPTS", "-Dbacklight.log=debug")
                .start();
        client.await(gateway.topic("status"), "online");
        client.publish(gateway.topic("admin/restart"), "{}");
        client.insist(gateway.topic("lobby", "set"), "40");
        assertThat(client.received(0, gateway.topic("admin/+/reply"))).isEmpty();
        client.await(0, gateway.topic("info"), info -> info.text().contains("backlight.display-broken.cfg"));
        int mark = client.mark();

        gateway.broker(broker.url(), "remote.admin = true", "username = gw1", "password = " + PASSWORD);
        client.await(mark, gateway.topic("status"), "online");

        assertThat(backlight("diagnose", "gw1/lobby"))
                .contains("on at 40 %", "backlight.display-broken.cfg", "***", "Registers:", "0x66");
        assertThat(backlight("logs", "gw1", "-n", "1000")).contains("Serving backlight/gw1/admin/logs");
        client.await(mark, gateway.topic("admin/logs/reply"), any -> true);
        assertThat(client.received(mark, "backlight/replies/#")).isEmpty();
        assertThat(client.received(mark, gateway.topic("admin/#")))
                .hasSize(4)
                .noneMatch(each -> each.text().contains(PASSWORD));
        assertThat(diagnose("broken")).contains("not running", "***").doesNotContain(PASSWORD);
        assertThat(diagnose("loby")).contains("unknown-display", "lobby");
        client.request(gateway.topic("sim/lobby/set"), "{'hung':true}");
        assertThat(diagnose("lobby")).contains("Its registers cannot be read", "\"registers\":[]");
    }

    @Test
    void aRestartKeepsTheLightAndTheProcessAndARetainedRequestDoesNothing() throws IOException {
        MqttMessage retained = TestClient.message("{}");
        retained.setRetained(true);
        client.publish(gateway.topic("admin/restart"), retained);
        gateway.broker(broker.url(), "remote.admin = true").start();
        gateway.awaitLog("Passing over the retained request");
        client.await(gateway.topic("lobby", "availability"), "online");
        assertMatches(client.request(gateway.topic("lobby", "set"), "40"), "{'ok':true}");
        List<Double> light = light();
        int mark = gateway.process().mark();

        assertThat(backlight("restart", "gw1")).contains("gw1 is back online");

        gateway.process().awaitLog(mark, "Backlight Gateway stopped");
        gateway.process().awaitLog(mark, "Backlight Gateway", "started");
        gateway.process().awaitLog(mark, "Passing over the retained request");
        assertMatches(client.insist(gateway.topic("lobby", "get"), "{}"), "{'state':{'brightness':40}}");
        String request =
                client.received(0, gateway.topic("admin/restart")).get(1).text();
        assertMatches(client.request(gateway.topic("admin/restart"), request), "{'error':{'code':'duplicate'}}");
        assertThat(light()).isEqualTo(light).endsWith(0.4);
        assertThat(openFiles())
                .filteredOn(file -> file.endsWith("backlight-launcher.jar"))
                .hasSize(1);
        assertThat(gateway.stop()).isZero();
    }

    private String diagnose(String display) {
        return client.request(gateway.topic("admin/diagnose"), "{'display':'" + display + "'}")
                .toString();
    }

    private List<String> openFiles() {
        return Child.run("find", "/proc/" + gateway.process().handle().pid() + "/fd", "-printf", "%l\\n")
                .output()
                .lines()
                .toList();
    }

    private List<Double> light() throws IOException {
        return Files.readAllLines(record).stream()
                .map(Jsons::strict)
                .filter(line -> line.path("event").asText().equals("light"))
                .map(line -> line.path("light").asDouble())
                .toList();
    }

    private String backlight(String... arguments) {
        ProcessBuilder builder = new ProcessBuilder(
                GatewayProcess.home().resolve("bin/backlight").toString(), "--url", broker.url(), "--timeout", "50");
        builder.command().addAll(List.of(arguments));
        Child.Result result = Child.run(builder);
        assertThat(result.status()).as(result.output()).isZero();
        return result.output();
    }
}
