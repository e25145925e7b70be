package io.backlight.itests.system.update;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** {@code kill -9} before each step of an install that changes the disk or the bundles, one step further each time. */
class KilledInstallIT {
    private static final String LAUNCHER = "io.backlight.launcher.";
    private static final String UPDATER = "io.backlight.mqtt.update.internal.";
    private static final Map<String, List<String>> STEPS = Map.of(
            UPDATER + "verify.SignedPackage", List.of("unpack"),
            UPDATER + "trial.LauncherClient", List.of("install"),
            LAUNCHER + "update.UpdateStore", List.of("publish"),
            LAUNCHER + "framework.LifecycleRunner", List.of("stop", "start"),
            UPDATER + "trial.TrialJudge", List.of("prove"),
            LAUNCHER + "update.UpdateSupervisor", List.of("finish"));

    private final UpdatePackages packages = new UpdatePackages();

    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final TestClient client =
            TestClient.connect(broker.url(), "backlight/gw/status", "backlight/gw/info", "backlight/gw/events");

    @AutoClose
    private final GatewayProcess gateway = packages.gateway("gw", broker.url());

    private int debugPort;

    @Test
    void everyKillLeavesTheOldSetOrTheNewOneWhole() throws Exception {
        start();
        client.insist(gateway.topic("lobby", "set"), "40");
        UpdatePackages.run(0, UpdatePackages.backlight("update", pack("90.0.0"), "gw", "--url", broker.url()));
        byte[] next = Files.readAllBytes(pack("91.0.0"));

        List<String> story = new ArrayList<>();
        for (String running = "90.0.0"; running.equals("90.0.0"); ) {
            StepDebugger debugger = new StepDebugger(debugPort, STEPS);
            send(next, "attempt-" + story.size());
            String step = haltWhileAskingForTheStatus(debugger, story.size());
            gateway.kill();
            JsonNode info = start();
            running = info.at("/update/version").asText();
            story.add(step + " " + running);
            assertThat(UpdatePackages.versions(info))
                    .as(step)
                    .containsEntry("driver.isl976xx", running)
                    .containsEntry("mqtt.update", running);
            assertThat(info.path("errors")).isEmpty();
            client.insist(gateway.topic("lobby", "get"), "{}");
        }

        assertThat(String.join(", ", story).replace(" 90.0.0", ""))
                .isEqualTo(
                        "unpack, install, publish, publish, publish, stop, stop, start, start, prove, publish, finish 91.0.0");
        assertMatches(client.insist(gateway.topic("sim/lobby/set"), "{}"), "{'sim':{'light':0.4}}");
        // The six kills from the first stop on are reverts, and the install that was kept as it died is told of too.
        client.await(gateway.topic("events"), "{'type':'update-installed','seq':8}");
        assertThat(UpdatePackages.storedFiles(gateway))
                .filteredOn(file -> !file.endsWith("starts"))
                .as("two sets of two jars, and the state")
                .hasSize(5);
    }

    /** A set passes its trial only if it hears a request. */
    private String haltWhileAskingForTheStatus(StepDebugger debugger, int steps) {
        CompletableFuture<String> halted = CompletableFuture.supplyAsync(() -> debugger.haltAfter(steps));
        patiently().until(() -> {
            MqttMessage status = TestClient.message("{\"action\":\"status\"}");
            status.setQos(0);
            client.publish(gateway.topic("admin/update"), status);
            return halted.isDone();
        });
        return halted.join();
    }

    private Path pack(String version) {
        return packages.pack(packages.jar("driver-isl976xx", version), packages.jar("mqtt-update", version));
    }

    /** Gives the first info that names an update, or for the first start any. */
    private JsonNode start() {
        boolean first = debugPort == 0;
        debugPort = Sandbox.freePort();
        if (!first) {
            patiently().until(() -> {
                var statuses = client.received(0, gateway.topic("status"));
                return statuses.get(statuses.size() - 1).matches("offline");
            });
        }
        int mark = client.mark();
        gateway.environment("BACKLIGHT_JAVA_OPTS", StepDebugger.jvmOption(debugPort))
                .start();
        client.await(mark, gateway.topic("status"), "online");
        return client.await(mark, gateway.topic("info"), first ? "{}" : "{'update':{'trial':false}}")
                .json();
    }

    /** Speaks the protocol as the manual gives it. */
    private void send(byte[] file, String attempt) throws NoSuchAlgorithmException {
        String topic = gateway.topic("admin/update");
        String sha256 =
                HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(file));
        JsonNode reply =
                client.insist(topic, "{'action':'offer','sha256':'%s','size':%d}".formatted(sha256, file.length));
        for (int offset = reply.path("received").asInt();
                offset < file.length;
                offset = reply.path("received").asInt()) {
            String data = Base64.getEncoder()
                    .encodeToString(Arrays.copyOfRange(file, offset, Math.min(file.length, offset + 100_000)));
            reply = client.insist(
                    topic, "{'action':'piece','sha256':'%s','offset':%d,'data':'%s'}".formatted(sha256, offset, data));
        }
        String request = "{'action':'install','sha256':'%s','attempt':'%s'}".formatted(sha256, attempt);
        MqttMessage install = TestClient.message(Jsons.json(request).toString());
        // At QoS 1, a gateway that was halted before its PUBACK would get it again, and install with no debugger.
        install.setQos(0);
        client.publish(topic, install);
    }
}
