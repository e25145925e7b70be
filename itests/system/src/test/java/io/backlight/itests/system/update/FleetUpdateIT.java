package io.backlight.itests.system.update;

import static io.backlight.itests.harness.Wait.patiently;
import static io.backlight.itests.system.update.UpdatePackages.backlight;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Ten packaged gateways are updated while they are dimmed, and while strings of theirs fail. */
class FleetUpdateIT {
    private static final int GATEWAYS = 10;

    /** Eight swap at once, each with a sliver of a processor. No limit of theirs is to end that before the test gives up. */
    private static final int TRIAL_SECONDS = 120;

    private final UpdatePackages packages = new UpdatePackages();

    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final TestClient client = TestClient.connect(
            broker.url(),
            "backlight/+/status",
            "backlight/+/info",
            "backlight/+/events",
            "backlight/+/display/+/reply");

    private final List<GatewayProcess> fleet = IntStream.range(0, GATEWAYS)
            .mapToObj(i -> packages.trust(packages.gateway("gw" + i, broker.url()), TRIAL_SECONDS)
                    .environment("BACKLIGHT_JAVA_OPTS", "-Dbacklight.activation.limit.ms=" + TRIAL_SECONDS * 1000)
                    .configure("backlight.bus.sim-lobby", "chip = ISL97673", "record = " + record(i))
                    .configure("backlight.display-lobby", "bus = lobby", "chip = ISL97673", "groups = dimmed")
                    .simulated("failing", "ISL97673"))
            .toList();

    private final AtomicBoolean dimming = new AtomicBoolean(true);

    @AfterEach
    void stop() {
        dimming.set(false);
        fleet.forEach(GatewayProcess::close);
    }

    @Test
    void aWholeReleaseGoesOutInWavesAndABrokenDriverStopsAtTheFirst() {
        fleet.parallelStream().forEach(GatewayProcess::start);
        for (GatewayProcess gateway : fleet) {
            client.await(gateway.topic("status"), "online");
            client.insist(gateway.topic("lobby", "set"), "50");
            client.insist(gateway.topic("failing", "set"), "50");
        }
        CompletableFuture<Void> dimmer = CompletableFuture.runAsync(this::dim, task -> new Thread(task).start());

        rollOutARelease();
        rollOutABrokenDriver();

        dimming.set(false);
        dimmer.join();
        for (int i = 0; i < GATEWAYS; i++) {
            assertNeverDark(i);
            assertNoEventLost(fleet.get(i), i == 0 ? List.of("update-reverted") : List.of());
            assertThat(fleet.get(i).process().log()).noneMatch(line -> line.contains(" ERROR "));
        }
    }

    private void rollOutARelease() {
        try (Child update = update(packages.pack(packages.release("90.0.0")))) {
            // A string fails on each gateway just as its bundles are about to be swapped.
            for (GatewayProcess gateway : fleet) {
                gateway.awaitLog("is verified");
                client.publish(gateway.topic("sim/failing/set"), "{\"open\":[1]}");
                if (fleet.indexOf(gateway) < 2) {
                    update.awaitLog(gateway.id() + ": installed");
                }
            }
            // Step by step, since on a crowded machine each can take most of the patience of one wait.
            fleet.forEach(gateway -> gateway.awaitLog("Trying"));
            fleet.forEach(gateway -> gateway.awaitLog("Update kept"));
            assertThat(update.awaitExit()).isZero();
            assertThat(update.log().stream().filter(line -> line.matches("backlight: (wave .*|gw[01]: installed)")))
                    .containsExactly(
                            "backlight: wave 1 of 3: 1 gateway",
                            "backlight: gw0: installed",
                            "backlight: wave 2 of 3: 1 gateway",
                            "backlight: gw1: installed",
                            "backlight: wave 3 of 3: 8 gateways");
        }
        for (GatewayProcess gateway : fleet) {
            JsonNode info = client.await(gateway.topic("info"), "{'update':{'version':'90.0.0','trial':false}}")
                    .json();
            assertThat(UpdatePackages.versions(info).values())
                    .hasSizeGreaterThan(15)
                    .containsOnly("90.0.0");
            client.insist(gateway.topic("sim/failing/set"), "{'open':[1,2]}");
        }
    }

    private void rollOutABrokenDriver() {
        // A display without a driver cannot watch its chip, so these are awaited first.
        fleet.forEach(gateway -> client.await(gateway.topic("events"), "{'channel':2}"));
        packages.shortenTrial(fleet.get(0));
        try (Child update = update(packages.pack(packages.idleJar("driver-isl976xx", "91.0.0")))) {
            assertThat(update.awaitExit()).isEqualTo(1);
            String set = update.log().stream()
                    .filter(line -> line.startsWith("gw0 "))
                    .findAny()
                    .orElseThrow()
                    .split(" +", 7)[5];
            assertThat(set).matches("[0-9a-f]{8}");
            // The displays give up on their driver one after the other, just as this short trial ends.
            assertThat(update.log())
                    .anyMatch(
                            line -> line.matches(
                                    "gw0 +1 +undone +io.backlight.ambient 90.0.0 .*did not answer: (failing|lobby)(, lobby)?;.*"))
                    .anyMatch(line -> line.contains("stopped at wave 1 of 3"))
                    .filteredOn(
                            line -> line.matches("gw\\d +[23] +skipped +io.backlight.ambient 90.0.0 +" + set + " +-"))
                    .hasSize(GATEWAYS - 1);
        }
        assertThat(fleet.subList(1, GATEWAYS))
                .allSatisfy(gateway -> assertThat(gateway.process().log()).noneMatch(line -> line.contains("91.0.0")));
        client.insist(fleet.get(0).topic("lobby", "set"), "60");
    }

    private Child update(Path file) {
        return new Child(
                "update",
                backlight("update", file, "--all", "--waves", "1,10%,100%", "--url", broker.url(), "--timeout", 30));
    }

    private void dim() {
        AtomicInteger turn = new AtomicInteger();
        await().forever()
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(100))
                .until(() -> {
                    client.publish("backlight/groups/dimmed/set", Integer.toString(30 + turn.incrementAndGet() % 40));
                    return !dimming.get();
                });
    }

    /** By the simulator's own record: only levels that were asked for, on every string. */
    private void assertNeverDark(int gateway) {
        List<JsonNode> lit = Sandbox.io(() -> Files.readAllLines(record(gateway))).stream()
                .map(Jsons::strict)
                .filter(line -> line.has("light"))
                .dropWhile(line -> line.path("light").asDouble() == 0)
                .toList();
        assertThat(lit).hasSizeGreaterThan(20).allSatisfy(line -> {
            assertThat(line.path("light").asDouble()).isBetween(0.29, 0.70);
            assertThat(line.path("lit")).hasSize(6);
        });
    }

    private void assertNoEventLost(GatewayProcess gateway, List<String> more) {
        List<String> expected = new ArrayList<>(List.of("channel-failed1", "channel-failed2", "update-installed"));
        expected.addAll(more);
        patiently().untilAsserted(() -> {
            Map<Integer, String> bySeq = new TreeMap<>();
            for (var event : client.received(0, gateway.topic("events"))) {
                JsonNode json = event.json();
                bySeq.put(
                        json.path("seq").asInt(),
                        json.path("type").asText() + json.path("channel").asText());
            }
            assertThat(bySeq).containsKeys(1, bySeq.size());
            // Displays are rightly unreachable while they have a broken driver.
            assertThat(bySeq.values())
                    .as(gateway.id())
                    .filteredOn(type -> more.isEmpty() || !type.equals("unreachable"))
                    .containsExactlyInAnyOrderElementsOf(expected);
        });
    }

    private Path record(int gateway) {
        return broker.folder().resolve("record-" + gateway);
    }
}
