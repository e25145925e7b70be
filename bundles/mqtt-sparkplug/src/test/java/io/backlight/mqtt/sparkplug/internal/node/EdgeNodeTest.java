package io.backlight.mqtt.sparkplug.internal.node;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Occurrence;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.sparkplug.internal.metric.NodeMetrics;
import io.backlight.mqtt.sparkplug.internal.payload.PayloadCodecTest;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.tahu.message.model.MetricDataType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a real broker cannot be made to do on cue. The rest is tested against Mosquitto. */
class EdgeNodeTest extends NodeFixture {
    private static final Occurrence RESET = Occurrence.raised(Instant.EPOCH, "lobby", Fault.of(FaultType.CHIP_RESET));

    @BeforeEach
    void startTheNode() {
        start();
    }

    private static Object bdSeqOf(Message death) {
        return decode(death).getMetrics().get(0).getValue();
    }

    private void askForRebirth() throws Exception {
        receive("plant/NCMD/gw", PayloadCodecTest.write(NodeMetrics.REBIRTH, MetricDataType.Boolean, true));
    }

    private void hostSays(boolean online) {
        receive("STATE/scada", ("{\"online\":" + online + ",\"timestamp\":1}").getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void bdSeqRisesWithEachConnectAlsoARefusedOneAndWrapsAndOutlastsARestart() {
        for (long i = 0; i < 256; i++) {
            assertThat(bdSeqOf(node.will())).isEqualTo(i);
        }
        assertThat(bdSeqOf(connect())).isEqualTo(0L);
        assertThat(values("NBIRTH", "bdSeq")).containsExactly(0L);

        start();
        assertThat(bdSeqOf(node.will())).isEqualTo(1L);
    }

    /** Every release must open this file. */
    @Test
    void opensFormat1() throws Exception {
        Files.writeString(
                Files.createDirectory(data.resolve("sparkplug")).resolve("a.json"), "{\"format\":1,\"bdSeq\":41}");
        start();

        assertThat(bdSeqOf(node.will())).isEqualTo(41L);
    }

    @Test
    void aPlannedDeathHasItsOwnTimeAndTheWillsBdSeq() {
        Message will = connect();
        lane.advance(Duration.ofDays(1));

        Message farewell = node.farewell(will);

        assertThat(decode(farewell).getTimestamp())
                .isEqualTo(decode(will)
                        .getTimestamp()
                        .toInstant()
                        .plus(Duration.ofDays(1).plusSeconds(1)));
        assertThat(bdSeqOf(farewell)).isEqualTo(bdSeqOf(will));
    }

    @Test
    void seqWrapsAfter255() {
        connect();
        for (int i = 0; i < 300; i++) {
            happen(RESET);
        }

        for (int i = 0; i <= 300; i++) {
            assertThat(decode(link.sent.get(i)).getSeq()).isEqualTo(i % 256);
        }
    }

    @Test
    void anEventWrittenToADeadLinkComesAgainAsHistory() {
        connect();
        link.answers = false;
        happen(RESET);
        lane.advance(Duration.ofHours(1));
        assertThat(journal.acknowledged()).isZero();
        node.lost();
        link.answers = true;
        connect();
        lane.advance(EventForwarder.RECENT);

        assertThat(types()).containsExactly("NBIRTH", "NDATA", "NBIRTH", "NDATA");
        assertThat(decode(link.sent.get(3)).getMetrics().get(0).isHistorical()).isTrue();
        assertThat(journal.acknowledged()).isEqualTo(1);
    }

    @Test
    void whatWasRecentWhenTheNodeDiedFollowsItsNextBirthHoweverLateAndThroughARestart() throws Exception {
        connect();
        happen(RESET.withDetail("old"));
        lane.advance(EventForwarder.RECENT);
        happen(RESET.withDetail("recent"));
        node.lost();
        lane.advance(Duration.ofDays(1));
        link.sent.clear();

        start();
        connect();
        askForRebirth();

        assertThat(values("NDATA", "Event"))
                .hasSize(2)
                .allMatch(event -> event.toString().contains("recent"));
    }

    @Test
    void aRebirthAfterAStormRepeatsOnlyItsEnd() throws Exception {
        connect();
        journal.append(Collections.nCopies(6400, RESET), Map.of());
        lane.run();
        link.sent.clear();

        askForRebirth();

        assertThat(values("NDATA", "Event")).hasSize(EventForwarder.MAX_RECENT_EVENTS);
    }

    @Test
    void aNodeThatMayNotHearCommandsSaysSoAndStillSendsEveryEvent() {
        link.grants = false;
        connect();
        journal.append(Collections.nCopies(200, RESET), Map.of());
        lane.advance(Duration.ofHours(1));

        assertThat(values("NBIRTH", "Refused Subscriptions"))
                .singleElement()
                .asString()
                .contains("spBv1.0/plant/NCMD/gw");
        assertThat(values("NDATA", "Event")).hasSize(200);
        assertThat(journal.acknowledged()).isEqualTo(200);
    }

    @Test
    void underAPacketLimitOnlyAnEventThatIsTooLargeAloneIsPassedOverAndSeqHasNoGap() {
        link.verdict = message -> message.payload().length > 4096 ? Delivery.TOO_LARGE : Delivery.ACCEPTED;
        journal.append(Collections.nCopies(40, RESET), Map.of());
        happen(RESET.withDetail("x".repeat(5000)));
        journal.append(Collections.nCopies(40, RESET), Map.of());
        connect();
        lane.advance(Duration.ofHours(1));

        link.sent.subList(0, types().lastIndexOf("NBIRTH")).clear();
        assertThat(values("NDATA", "Event")).hasSize(80).doesNotHaveDuplicates();
        for (int i = 0; i < link.sent.size(); i++) {
            assertThat(decode(link.sent.get(i)).getSeq()).isEqualTo(i);
        }
        assertThat(journal.acknowledged()).isEqualTo(81);
    }

    @Test
    void aRefusedEventIsKeptUntilTheBrokerTakesIt() {
        connect();
        link.verdict = message -> Delivery.REFUSED;
        happen(RESET);
        lane.advance(Duration.ofHours(1));
        assertThat(journal.acknowledged()).isZero();

        link.verdict = message -> Delivery.ACCEPTED;
        lane.advance(EventForwarder.RETRY_DELAY);

        assertThat(values("NDATA", "Event")).hasSize(1);
    }

    @Test
    void aNoisyBusIsDataAndIsInTheNextBirth() throws Exception {
        Occurrence noisy = Occurrence.raised(Instant.EPOCH, null, Fault.of(FaultType.BUS_NOISY))
                .withSource("bus:i2c1");
        connect();
        journal.stand(noisy);
        happen(noisy);
        askForRebirth();
        journal.clearStanding();
        happen(Occurrence.cleared(Instant.EPOCH, null, noisy.fault()).withSource("bus:i2c1"));

        assertThat(values("NBIRTH", "Faults/Bus Noisy")).containsExactly(false, true);
        assertThat(values("NBIRTH", "Faults/Sources")).containsExactly("", "bus:i2c1");
        assertThat(values("NDATA", "Faults/Bus Noisy")).containsExactly(true, false);
        assertThat(values("NDATA", "Faults/Sensor Silent")).isEmpty();
    }

    @Test
    void aBirthThatTheLinkDroppedIsSentAgain() {
        link.toLose = 1;
        connect();

        assertThat(types()).containsExactly("NBIRTH", "NBIRTH");
    }

    @Test
    void aFloodOfRebirthRequestsGivesOneBirth() throws Exception {
        connect();
        byte[] request = PayloadCodecTest.write(NodeMetrics.REBIRTH, MetricDataType.Boolean, true);
        for (int i = 0; i < 100; i++) {
            node.received(new Received("spBv1.0/plant/NCMD/gw", request, false, null, null, null));
        }
        lane.advance(Duration.ofSeconds(5));

        assertThat(types()).containsExactly("NBIRTH", "NBIRTH");
    }

    @Test
    void aRebirthRequestCountsWhateverComesWithIt() throws Exception {
        connect();
        // Two messages of Protocol Buffers, joined, are one with the metrics of both.
        ByteArrayOutputStream both = new ByteArrayOutputStream();
        both.writeBytes(PayloadCodecTest.write("Node Control/Next Server", MetricDataType.Boolean, null));
        both.writeBytes(PayloadCodecTest.write(NodeMetrics.REBIRTH, MetricDataType.Boolean, true));

        receive("plant/NCMD/gw", both.toByteArray());

        assertThat(types()).containsExactly("NBIRTH", "NBIRTH");
    }

    @Test
    void withOneServerItWaitsThereForItsHost() {
        primaryHost = Optional.of("scada");
        start();
        connect();
        hostSays(false);
        lane.advance(Duration.ofHours(1));

        assertThat(link.serversLeft).isZero();
        assertThat(types()).isEmpty();
    }

    @Test
    void withSeveralItLeavesEachThatItsHostIsNotOnAndStaysWhereItIs() {
        primaryHost = Optional.of("scada");
        link.urls = List.of("tcp://a", "tcp://b", "tcp://c");
        start();
        connect();
        lane.advance(NodeLifecycle.HOST_WAIT);
        connect();
        hostSays(false);
        lane.advance(NodeLifecycle.HOST_WAIT);
        assertThat(link.serversLeft).isEqualTo(2);
        assertThat(types()).isEmpty();

        connect();
        hostSays(true);
        lane.advance(Duration.ofHours(1));
        assertThat(link.serversLeft).isEqualTo(2);
        assertThat(values("NBIRTH", "bdSeq")).containsExactly(2L);

        hostSays(false);
        assertThat(link.serversLeft).isEqualTo(3);
    }
}
