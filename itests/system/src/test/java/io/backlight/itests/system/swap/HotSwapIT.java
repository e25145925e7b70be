package io.backlight.itests.system.swap;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Bundles and files change under a gateway that is being commanded all the while. */
class HotSwapIT {
    private static final List<String> BUNDLES = List.of(
            "container",
            "config",
            "transport-sim",
            "transport-mux",
            "transport-pi4j",
            "driver-isl976xx",
            "display",
            "schedule",
            "ambient",
            "journal",
            "fault-monitor",
            "mqtt-connection",
            "mqtt-bridge",
            "mqtt-admin",
            "mqtt-homeassistant",
            "mqtt-remote-config",
            "mqtt-sparkplug",
            "mqtt-update",
            "shell");
    private static final int SWAPS = 100;

    @AutoClose
    private final Mosquitto broker = Mosquitto.started();

    @AutoClose
    private final TestClient client = TestClient.connect(broker.url(), "backlight/gw/status", "backlight/gw/events");

    @AutoClose
    private final GatewayProcess gateway = new GatewayProcess("gw")
            .broker(broker.url(), "homeassistant = true", "remote.config = true", "remote.admin = true")
            .configure("backlight.sparkplug-plant", "url = " + broker.url(), "group = plant")
            .configure("backlight.bus.sim-rack", "chip = ISL97674", "muxes = 0x70")
            .configure("backlight.bus.mux-row", "bus = rack")
            .configure("backlight.display-steady", "bus = row.1", "chip = ISL97674", "enable.gpio = sim:rack:0x70.1:en")
            .simulated("busy", "ISL97673")
            .configure("backlight.schedule-day", "displays = busy", "rules = 00:00 -> ambient")
            .configure(
                    "backlight.ambient-roof",
                    "displays = busy",
                    "device = ./none",
                    "curve = 0:5, 100:30",
                    "silent.after.s = 3600")
            // Soft references would keep a replaced bundle's classes until memory is short.
            .environment("BACKLIGHT_JAVA_OPTS", "-XX:SoftRefLRUPolicyMSPerMB=0");

    private final AtomicBoolean loading = new AtomicBoolean(true);
    private final Map<String, Integer> outcomes = new ConcurrentHashMap<>();
    private CompletableFuture<Void> load;

    /** What a process holds that a replaced bundle could leave behind. */
    private record Holdings(int threads, int descriptors, long classLoaders) {}

    @BeforeEach
    void lightAndLoad() {
        gateway.start("--shell");
        client.await(gateway.topic("status"), "online");
        client.insist(gateway.topic("steady", "set"), "40");
        load = CompletableFuture.runAsync(this::command, task -> new Thread(task).start());
    }

    @AfterEach
    void everyCommandWasAnsweredAndNothingBlinked() {
        loading.set(false);
        load.join();
        assertThat(outcomes.keySet()).contains("ok").isSubsetOf("ok", "unavailable");
        client.insist(gateway.topic("steady", "get"), "{}");
        assertMatches(
                client.insist(gateway.topic("sim/rack/set"), "{'at':'0x70.1'}"),
                "{'sim':{'light':0.4,'lightChanges':1,'portClashes':0}}");
        assertThat(client.received(0, gateway.topic("events"))).isEmpty();
        assertThat(gateway.process().log()).noneMatch(line -> line.contains(" ERROR "));
    }

    @Test
    void aHundredSwapsLeakNoThreadDescriptorOrClassLoader() {
        BUNDLES.forEach(this::swap);
        Holdings before = holdings();

        IntStream.range(0, SWAPS).forEach(swap -> swap(BUNDLES.get(swap % BUNDLES.size())));

        // The slack is for the JVM's own threads and files, and is less than one for each turn that a bundle had.
        int slack = 3;
        patiently().untilAsserted(() -> {
            Holdings after = holdings();
            assertThat(after.threads()).as("threads").isLessThanOrEqualTo(before.threads() + slack);
            assertThat(after.descriptors()).as("descriptors").isLessThanOrEqualTo(before.descriptors() + slack);
            assertThat(after.classLoaders()).as("class loaders").isBetween(1L, before.classLoaders() + slack);
        });
    }

    @Test
    void everyBundleCanBeStoppedAndStarted() {
        for (String bundle : BUNDLES) {
            String id = listedAfter("", bundle).replaceFirst("\\s*(\\d+)\\|.*", "$1");
            assertThat(listedAfter("stop " + id + "; ", bundle)).contains("Resolved");
            assertThat(listedAfter("start " + id + "; ", bundle)).contains("Active");
            client.insist(gateway.topic("steady", "get"), "{}");
        }
    }

    @Test
    void everyKindOfFileCanBeEditedAndABadEditChangesNothing() {
        edit(
                "backlight.display-steady",
                "bus = row.1",
                "chip = ISL97674",
                "enable.gpio = sim:rack:0x70.1:en",
                "groups = new");
        // A group with no member yet gives no reply.
        client.subscribe(gateway.topic("info"))
                .await(0, gateway.topic("info"), info -> info.text().contains("\"new\""));
        client.insist("backlight/groups/new/set", "ON");
        edit("backlight.bus.mux-row", "bus = rack", "ports = 4");
        edit("backlight.bus.sim-rack", "chip = ISL97674", "muxes = 0x70", "clock.khz = 400");
        edit("backlight.journal", "max.events = 500");
        edit("backlight.monitor", "flap.limit = 5");
        edit("backlight.sparkplug-plant", "url = " + broker.url(), "group = other");
        edit("backlight.mqtt-main", "url = " + broker.url(), "keep.alive.s = 10");

        gateway.configure("backlight.display-steady", "bus = row.1", "chip = ISL97674", "switching.khz = 900");
        gateway.awaitLog("backlight.display-steady.cfg", "switching.khz", "1200");
        client.insist("backlight/groups/new/set", "ON");

        for (String name : List.of("backlight.journal", "backlight.monitor", "backlight.sparkplug-plant")) {
            gateway.unconfigure(name);
            gateway.awaitLog("Removed " + name);
        }
    }

    private void edit(String name, String... lines) {
        int mark = gateway.process().mark();
        gateway.configure(name, lines).process().awaitLog(mark, "Applied " + name);
        client.insist(gateway.topic("steady", "get"), "{}");
    }

    /** The shell's line about a bundle, once it has run these commands. */
    private String listedAfter(String commands, String bundle) {
        Child shell = gateway.process();
        int mark = shell.mark();
        shell.type(commands + "lb -s");
        shell.type("echo list ends");
        shell.awaitLog(mark, "list ends");
        return shell.awaitLog(mark, "|io.backlight." + bundle.replace('-', '.') + " ");
    }

    private void swap(String bundle) {
        gateway.deploy(GatewayProcess.bundle(bundle));
        client.insist(gateway.topic("steady", "get"), "{}");
    }

    /** A command that got no answer would fail the load. */
    private void command() {
        try (TestClient caller = TestClient.connect(broker.url())) {
            AtomicInteger level = new AtomicInteger();
            await().forever()
                    .pollInSameThread()
                    .pollInterval(Duration.ofMillis(5))
                    .until(() -> {
                        JsonNode reply = caller.request(
                                gateway.topic("busy", "set"), Integer.toString(1 + level.incrementAndGet() % 99));
                        outcomes.merge(reply.at("/error/code").asText("ok"), 1, Integer::sum);
                        return !loading.get();
                    });
        }
    }

    private Holdings holdings() {
        String pid = Long.toString(gateway.process().handle().pid());
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        Child.run(jcmd, pid, "GC.run");
        long loaders = Child.run(jcmd, pid, "VM.classloader_stats")
                .output()
                .lines()
                .filter(line -> line.contains("BundleClassLoader"))
                .count();
        return new Holdings(
                new File("/proc/" + pid + "/task").list().length,
                new File("/proc/" + pid + "/fd").list().length,
                loaders);
    }
}
