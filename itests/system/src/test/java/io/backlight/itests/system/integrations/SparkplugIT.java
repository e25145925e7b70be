package io.backlight.itests.system.integrations;

import static io.backlight.itests.harness.Jsons.assertMatches;
import static io.backlight.itests.system.integrations.SparkplugHost.decode;
import static io.backlight.itests.system.integrations.SparkplugHost.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.ReceivedMessage;
import io.backlight.itests.harness.TestClient;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.tahu.message.model.Metric;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The packaged gateway as an edge node on Mosquitto. After each test, all it sent is held against the rules. */
class SparkplugIT {
    private static final AtomicLong HOST_CLOCK = new AtomicLong(1000);

    private static Mosquitto broker;
    private static GatewayProcess gateway;
    private static SparkplugHost host;

    @BeforeAll
    static void start() {
        broker = Mosquitto.started();
        host = new SparkplugHost(broker.url(), "Plant 1");
        gateway = new GatewayProcess("gw")
                .broker(broker.url())
                .simulated("lobby", "ISL97673", "rset.ohms = 20.1k")
                .configure(
                        "backlight.sparkplug-scada", "url = " + broker.url(), "group = Plant 1", "primary.host = scada")
                .start();
        gateway.awaitLog("waiting for the primary host");
        host.client.await(gateway.topic("status"), "online");
        assertMatches(host.client.request(gateway.topic("lobby", "set"), "50"), "{'ok':true}");
        assertThat(host.client.received(0, "spBv1.0/#"))
                .as("before the primary host is online")
                .isEmpty();
        hostComesOnline();
    }

    @AfterEach
    void obeysTheRules() {
        host.checkRules();
    }

    @AfterAll
    static void stop() {
        host.close();
        gateway.close();
        broker.close();
    }

    private static int hostComesOnline() {
        int mark = host.state("scada", true, HOST_CLOCK.addAndGet(1000));
        host.await(mark, "DBIRTH/lobby");
        return mark;
    }

    private static JsonNode sim(String request) {
        return host.client.request(gateway.topic("sim/lobby/set"), request).path("sim");
    }

    private static void mend(int channel) {
        sim("{'mend':'all'}");
        int mark = host.write("DCMD/lobby", Map.of("Device Control/Retry", true));
        host.client.await(mark, gateway.topic("events"), "{'state':'cleared','channel':" + channel + "}");
    }

    @Test
    void theFirstBirthsDescribeTheNodeAndTheDisplay() {
        assertThat(values(host.await(0, "NBIRTH"))).containsEntry("bdSeq", 0L);
        assertThat(values(host.await(0, "DBIRTH/lobby")))
                .containsEntry("Power", true)
                .containsEntry("Brightness", 50.0)
                .containsEntry("Channels/5", true)
                .containsEntry("Faults/Channel Failed/5", false)
                .containsEntry("Faults/Thermal Shutdown", false)
                .containsEntry("Properties/Chip", "ISL97673")
                .doesNotContainKey("Channels/6");
    }

    @Test
    void writesReachTheChipAndComeBackAsData() {
        int mark = host.write("DCMD/lobby", Map.of("Brightness", 20));
        assertThat(values(host.await(mark, "DDATA/lobby", "Brightness", value -> value.equals(20.0))))
                .doesNotContainKey("Properties/Chip");

        host.write("DCMD/lobby", Map.of("Channels/0", false));
        host.write("DCMD/lobby", Map.of("Channels/1", false));
        host.await(mark, "DDATA/lobby", "Channels/1", Boolean.FALSE::equals);
        assertMatches(sim("{}"), "{'light':0.2,'lit':[2,3,4,5]}");

        host.await(host.write("DCMD/lobby", Map.of("Power", false)), "DDATA/lobby", "Power", Boolean.FALSE::equals);
        assertMatches(sim("{}"), "{'light':0}");

        mark = host.write("DCMD/lobby", Map.of("Power", true, "Channels/0", true, "Channels/1", true));
        host.await(mark, "DDATA/lobby", "Power", Boolean.TRUE::equals);
        assertMatches(sim("{}"), "{'light':0.2,'enabled':[0,1,2,3,4,5]}");
    }

    static Stream<Arguments> badWrites() {
        return Stream.of(
                Arguments.of(Map.of("Brightness", 140), "0 to 100"),
                Arguments.of(Map.of("Brightness", "dim"), "must be a number"),
                Arguments.of(Map.of("Power", 0), "must be a Boolean"),
                Arguments.of(Map.of("Brightness", 5, "Channels/7", true), "'Channels/7' is no metric"),
                Arguments.of(Map.of("Derated", true), "is read-only"));
    }

    @ParameterizedTest
    @MethodSource("badWrites")
    void aBadWriteChangesNothingAndSaysWhy(Map<String, Object> write, String why) {
        JsonNode changes = sim("{}").path("lightChanges");

        host.await(
                host.write("DCMD/lobby", write),
                "DDATA/lobby",
                "Last Error",
                error -> error.toString().contains(why));

        assertThat(sim("{}").path("lightChanges")).isEqualTo(changes);
    }

    @Test
    void aFaultIsLiveDataAndAnAbsentChipADeath() {
        int mark = host.client.mark();
        sim("{'open':[2]}");
        ReceivedMessage data = host.await(mark, "DDATA/lobby", "Faults/Channel Failed/2", Boolean.TRUE::equals);
        assertThat(decode(data).getMetrics()).noneMatch(metric -> Boolean.TRUE.equals(metric.isHistorical()));
        host.await(
                mark,
                "NDATA",
                "Event",
                event -> Jsons.matches(
                        Jsons.strict(event.toString()),
                        Jsons.json("{'display':'lobby','channel':2,'state':'raised'}")));
        mend(2);

        sim("{'reset':true}");
        host.await(mark, "DDATA/lobby", "Faults/Last Chip Reset", time -> true);

        sim("{'silent':true}");
        host.await(mark, "DDEATH/lobby");
        mark = host.client.mark();
        sim("{'silent':false}");
        host.await(mark, "DBIRTH/lobby");
    }

    @Test
    void aRebirthRequestRepeatsAllBirthsAndAStaleStateIsIgnored() {
        int mark = host.state("scada", false, HOST_CLOCK.get() - 1);
        host.state("another", false, Long.MAX_VALUE);

        host.write("NCMD", Map.of("Node Control/Rebirth", true));

        host.await(mark, "NBIRTH");
        host.await(mark, "DBIRTH/lobby");
        assertThat(host.client.received(mark, host.topic("NDEATH"))).isEmpty();
        host.state("scada", true, HOST_CLOCK.get());
    }

    @Test
    void faultsWhileTheHostIsOfflineFollowAsHistory() {
        int mark = host.state("scada", false, HOST_CLOCK.get());
        host.await(mark, "NDEATH");
        sim("{'open':[4]}");
        JsonNode raised = host.client
                .await(mark, gateway.topic("events"), "{'channel':4}")
                .json();
        sim("{'mend':'all'}");
        host.client.request(gateway.topic("lobby", "set"), "{'action':'retry'}");
        host.client.await(mark, gateway.topic("lobby", "state"), "{'failedChannels':[]}");
        host.client.await(mark, gateway.topic("events"), "{'channel':4,'state':'cleared'}");

        mark = hostComesOnline();

        List<Metric> history =
                decode(host.await(mark, "DDATA/lobby", "Faults/Channel Failed/4", value -> true)).getMetrics().stream()
                        .filter(metric -> metric.getName().endsWith("/4"))
                        .toList();
        assertThat(history)
                .allMatch(Metric::isHistorical)
                .extracting(Metric::getValue)
                .containsExactly(true, false);
        assertThat(history.get(0).getTimestamp())
                .isEqualTo(Instant.parse(raised.path("time").asText()));
    }

    @Test
    void everyEndIsADeathAndARetainedCommandIsNotCarriedOut() {
        host.await(
                host.write("DCMD/lobby", Map.of("Brightness", 61)),
                "DDATA/lobby",
                "Brightness",
                value -> value.equals(61.0));
        int mark = host.client.mark();
        gateway.kill();
        host.await(mark, "NDEATH");
        MqttMessage retained = SparkplugHost.command(Map.of("Brightness", 1));
        retained.setRetained(true);
        host.client.publish(host.topic("DCMD/lobby"), retained);
        gateway.start();
        host.await(mark, "DBIRTH/lobby");
        gateway.awaitLog("it is retained");

        mark = host.client.mark();
        gateway.deploy(GatewayProcess.bundle("mqtt-sparkplug"));
        host.await(mark, "NDEATH");
        host.await(mark, "DBIRTH/lobby");
        assertThat(sim("{}").path("light").asDouble()).isCloseTo(0.61, within(0.005));
    }

    /** After DISCONNECT 0x00 the broker would drop the will; after no DISCONNECT there would be only the will. */
    @Test
    void aPlannedStopPublishesAFreshDeathAndHasTheBrokerPublishTheWill() {
        int mark = host.client.mark();
        int logMark = broker.process().mark();
        Instant before = Instant.now().minusMillis(1);
        gateway.stop();

        List<ReceivedMessage> deaths = host.client.await(mark, host.topic("NDEATH"), 2, any -> true);
        assertThat(decode(deaths.get(0)).getTimestamp()).isAfter(before);
        assertThat(decode(deaths.get(1)).getTimestamp()).isBefore(before);
        assertThat(values(deaths.get(0))).isEqualTo(values(deaths.get(1)));
        broker.process().awaitLog(logMark, "sparkplug-scada disconnected.");
        gateway.start();
        host.await(mark, "DBIRTH/lobby");
        host.client.await(mark, gateway.topic("status"), "online");
    }

    @Test
    void aFaultThatWentToADeadHostComesAgainWhenItIsBack() {
        host.client.request(gateway.topic("lobby", "set"), "ON");
        int mark = host.client.mark();
        sim("{'open':[5]}");
        host.await(mark, "NDATA", "Event", event -> event.toString().contains("\"channel\":5"));
        mend(5);
        host.await(host.state("scada", false, HOST_CLOCK.get()), "NDEATH");

        mark = hostComesOnline();

        ReceivedMessage history = host.client.await(
                mark,
                host.topic("DDATA/lobby"),
                data -> decode(data).getMetrics().stream()
                        .anyMatch(metric -> metric.getName().equals("Faults/Channel Failed/5")));
        assertThat(decode(history).getMetrics())
                .filteredOn(metric -> metric.getName().endsWith("/5"))
                .allMatch(Metric::isHistorical)
                .extracting(Metric::getValue)
                .containsExactly(true, false);
    }

    @Test
    void aFloodOfMalformedCommandsTakesAFewLinesOfTheLog() {
        int lines = gateway.process().mark();
        for (int i = 0; i < 1000; i++) {
            host.client.send(host.topic("DCMD/d" + i), TestClient.message("junk " + i));
            host.client.send(host.topic("NCMD"), TestClient.message("junk " + i));
        }
        host.await(
                host.write("NCMD", Map.of("Node Control/Rebirth", true, "Node Control/Reboot", false)), "DBIRTH/lobby");

        gateway.process().awaitLog(lines, "refused a message on");
        assertThat(gateway.process().log(lines)).hasSizeBetween(1, 20);
    }

    @Test
    void devicesComeChangeAndGoWithTheirFiles() {
        int mark = host.client.mark();
        gateway.simulated("hall", "ISL97635");
        assertThat(values(host.await(mark, "DBIRTH/hall"))).containsKey("Channels/7");

        mark = host.client.mark();
        gateway.simulated("hall", "ISL97635", "channels = 0-3");
        host.await(mark, "NBIRTH");
        assertThat(values(host.await(mark, "DBIRTH/hall"))).doesNotContainKey("Channels/7");

        mark = host.client.mark();
        gateway.unconfigure("backlight.display-hall");
        host.await(mark, "DDEATH/hall");
    }

    @Test
    void checkRefusesABadGroupAndASecondNodeOfTheSameName() {
        try (GatewayProcess other = new GatewayProcess("other")
                .configure("backlight.sparkplug-a", "url = " + broker.url(), "group = a/b")
                .configure("backlight.sparkplug-b", "url = " + broker.url(), "group = g")
                .configure("backlight.sparkplug-c", "url = " + broker.url(), "group = g")) {
            Child.Result result = other.check();

            assertThat(result.status()).isEqualTo(1);
            assertThat(result.output())
                    .contains("backlight.sparkplug-a.cfg: group: is 'a/b'", "the same group on the same broker");
        }
    }
}
