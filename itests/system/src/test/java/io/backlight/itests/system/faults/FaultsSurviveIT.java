package io.backlight.itests.system.faults;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults against all that can happen to the packaged gateway and its disk. */
class FaultsSurviveIT {
    private static Mosquitto broker;
    private static int gateways;

    private GatewayProcess gateway;
    private TestClient client;

    @BeforeAll
    static void startBroker() {
        broker = Mosquitto.started();
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @BeforeEach
    void prepare() {
        gateway = new GatewayProcess("gw" + ++gateways)
                .broker(broker.url(), "telemetry.s = 1")
                .simulated("lobby", "ISL97673", "poll.ms = 20");
        client = TestClient.connect(broker.url(), gateway.topic("#"));
    }

    @AfterEach
    void stop() {
        client.close();
        gateway.close();
    }

    /** Returns the mark from before the start. */
    private int start(String... arguments) {
        int mark = client.mark();
        gateway.start(arguments);
        client.await(mark, gateway.topic("status"), "online");
        return mark;
    }

    private void dim(int brightness) {
        assertMatches(client.request(gateway.topic("lobby", "set"), "" + brightness), "{'ok':true}");
    }

    private JsonNode sim(String request) {
        return client.request(gateway.topic("sim/lobby/set"), request).path("sim");
    }

    private JsonNode event(String pattern) {
        return client.await(gateway.topic("events"), pattern).json();
    }

    private JsonNode breakString(int channel) {
        sim("{'open':[" + channel + "]}");
        return event("{'type':'channel-failed','state':'raised','channel':" + channel + "}");
    }

    /** The events so far, without those that came twice. */
    private List<JsonNode> events() {
        return client.received(0, gateway.topic("events")).stream()
                .map(ReceivedMessage::json)
                .distinct()
                .toList();
    }

    private Path journal() {
        return gateway.data().resolve("journal");
    }

    @Test
    void aFaultOutlivesAKillWithItsCountersAndIsNotRaisedAgain() {
        start();
        dim(40);
        JsonNode first = breakString(3);
        gateway.kill();

        int mark = start();

        client.await(mark, gateway.topic("lobby", "state"), "{'failedChannels':[3]}");
        client.await(
                mark,
                gateway.topic("lobby", "telemetry"),
                "{'starts':1,'faults':{'channel-failed':1},'channelFailures':{'3':1}}");
        JsonNode second = breakString(4);
        assertMatches(second, "{'seq':2}");
        assertThat(second.path("journal")).isNotEqualTo(first.path("journal"));
        assertThat(events()).hasSize(2);
    }

    @Test
    void aFaultFoundWithNoBridgeRunningIsSentAfterAKill() {
        start();
        dim(40);
        assertMatches(client.request(gateway.topic("lobby", "set"), "OFF"), "{'ok':true}");
        sim("{'open':[1]}");
        gateway.unconfigure("backlight.mqtt-main");
        gateway.awaitLog("Removed backlight.mqtt-main");
        gateway.stop();
        // As after a power cut, with the light to come on by itself and nobody to tell.
        gateway.simulated("lobby", "ISL97673", "power.on = on", "poll.ms = 20");
        Sandbox.delete(gateway.data().resolve("displays.json"));
        gateway.start().awaitLog("channel-failed (channel 1) raised");
        Path file = journal().resolve("events-000000000001.log");
        patiently().until(() -> Files.exists(file) && Files.readString(file).matches("(?s).*channel-failed.*\n"));
        gateway.kill();
        Instant killed = Instant.now();
        assertThat(events()).isEmpty();

        gateway.broker(broker.url());
        start();

        assertThat(Instant.parse(event("{'seq':1,'channel':1}").path("time").asText()))
                .isBefore(killed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"journal", "fault.monitor"})
    void aResetWhileABundleIsStoppedIsReportedWhenItStarts(String bundle) {
        start("--shell");
        dim(40);
        breakString(3);
        shell("stop", bundle);
        sim("{'reset':true}");
        dim(40);

        shell("start", bundle);

        event("{'type':'chip-reset','seq':2}");
        assertMatches(breakString(4), "{'seq':3}");
    }

    private void shell(String verb, String bundle) {
        String name = "io.backlight." + bundle;
        gateway.process().type("lb -s");
        String id = gateway.awaitLog("|" + name).split("\\|", -1)[0].strip();
        int mark = gateway.process().mark();
        gateway.process().type(verb + " " + id + "; lb -s");
        gateway.process().awaitLog(mark, "|" + name, verb.equals("stop") ? "Resolved" : "Active");
    }

    @Test
    void aTornFileIsSetAsideWithItsWholeLinesKeptAndTheLossReported() throws IOException {
        start();
        dim(40);
        breakString(0);
        JsonNode torn = breakString(1);
        gateway.kill();
        Path file = journal().resolve("events-000000000001.log");
        byte[] whole = Files.readAllBytes(file);
        Files.write(file, Arrays.copyOf(whole, whole.length - 30));
        Files.write(journal().resolve("checkpoint.json"), new byte[64]);

        int mark = start();

        client.await(mark, gateway.topic("events"), "{'channel':0,'seq':1}");
        assertThat(event("{'type':'events-dropped','count':1}").path("journal")).isNotEqualTo(torn.path("journal"));
        client.await(mark, gateway.topic("events"), "{'channel':1,'state':'raised'}");
        assertThat(file.resolveSibling(file.getFileName() + ".damaged")).hasSize(whole.length - 30);
    }

    @Test
    void aFullDiskStopsNeitherDimmingNorEventsAndIsCaughtUp() {
        start();
        dim(40);
        breakString(0);
        limitFileSize("0");

        assertMatches(breakString(1), "{'seq':1}");
        dim(20);
        assertMatches(sim("{}"), "{'light':0.2}");
        client.await(0, gateway.topic("info"), info -> info.text().contains("cannot be written"));

        limitFileSize("unlimited");
        breakString(2);
        gateway.awaitLog("is being written again");
        gateway.kill();
        start();
        assertMatches(breakString(3), "{'seq':3}");
        assertThat(events()).hasSize(4);
    }

    /** The kernel then fails the process's every write to a file, as on a full disk, and this needs no root. */
    private void limitFileSize(String bytes) {
        Child.Result result =
                Child.run("prlimit", "--pid", "" + gateway.process().handle().pid(), "--fsize=" + bytes + ":");
        assertThat(result.status()).as(result.output()).isZero();
    }

    @Test
    void aJournalThatCannotBeWrittenFromTheStartStopsNothing() {
        // A file in the folder's place refuses even root.
        Sandbox.write(journal(), "");
        start();
        dim(40);
        JsonNode first = breakString(0);
        gateway.awaitLog("journal", "cannot be written");
        gateway.kill();

        int mark = start();

        JsonNode again =
                client.await(mark, gateway.topic("events"), "{'channel':0}").json();
        assertThat(again.path("journal")).isNotEqualTo(first.path("journal"));
    }

    @Test
    void aFullJournalDropsTheOldestAndSaysHowMany() throws IOException {
        try (Mosquitto absent = new Mosquitto()) {
            gateway.configure("backlight.mqtt-far", "url = " + absent.url(), "reconnect.max.s = 1")
                    .configure("backlight.journal", "max.events = 100")
                    .configure("backlight.monitor", "flap.limit = 0");
            start();
            dim(40);
            for (int seq = 1; seq < 140; seq += 2) {
                sim("{'silent':true}");
                event("{'seq':" + seq + ",'state':'raised'}");
                sim("{'silent':false}");
                event("{'seq':" + (seq + 1) + ",'state':'cleared'}");
            }
            gateway.stop();
            absent.start();
            try (TestClient far = TestClient.connect(absent.url(), gateway.topic("events"))) {
                start();

                int lost = far.await("#", "{'type':'events-dropped'}")
                        .json()
                        .path("count")
                        .asInt();
                assertThat(lost).isBetween(30, 40);
                assertThat(far.received(0, "#").stream()
                                .map(each -> each.json().path("seq").asInt()))
                        .isEqualTo(IntStream.rangeClosed(lost + 1, 141).boxed().toList());
            }
        }
    }

    @Test
    void pollingWritesNothingAndAFloodOfCommandsAtMostOnceASecond() throws IOException {
        start();
        dim(40);
        breakString(3);
        gateway.stop();
        start();
        awaitTransfers(200);
        try (DiskWrites writes = new DiskWrites(gateway.data())) {
            awaitTransfers(300);
            assertThat(writes.since()).isEmpty();

            long began = System.nanoTime();
            for (int i = 0; i < 1500; i++) {
                dim(i % 10 * 10);
            }
            List<Path> written = new ArrayList<>();
            // The flood may be over before the first write is due.
            patiently().until(() -> written.addAll(writes.since()));
            long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - began);
            assertThat(written).hasSizeLessThanOrEqualTo((int) seconds + 1);
        }
    }

    private void awaitTransfers(int more) {
        long wanted = sim("{}").path("transfers").asLong() + more;
        patiently().until(() -> sim("{}").path("transfers").asLong() >= wanted);
    }
}
