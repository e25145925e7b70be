package io.backlight.mqtt.bridge.internal.outbound;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Occurrence;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.mqtt.bridge.internal.BridgeFixture;
import io.backlight.mqtt.bridge.internal.FakeBroker;
import io.backlight.testkit.ListJournal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EventPublisherTest extends BridgeFixture {
    private final ListJournal journal = new ListJournal();

    @Test
    void drainsABacklogInOrderOnceAJournalAppears() {
        start();
        add(1000, null);

        services.journals().add(journal);
        settle();

        assertThat(delivered()).isEqualTo(IntStream.rangeClosed(1, 1000).boxed().toList());
        assertThat(journal.acknowledged()).isEqualTo(1000);
    }

    @Test
    void resumesAtTheFirstEventThatWasNotAcknowledged() {
        startWithJournal(message -> seq(message) > 2 ? Delivery.LOST : Delivery.ACCEPTED);
        add(4, null);
        assertThat(journal.acknowledged()).isEqualTo(2);

        broker.verdict = message -> Delivery.ACCEPTED;
        reconnect();

        assertThat(delivered()).containsExactly(1, 2, 3, 4);
    }

    @Test
    void keepsEveryEventWhileTheBrokerRefusesThemAll() {
        startWithJournal(message -> Delivery.REFUSED);
        add(3, null);
        lane.advance(Duration.ofHours(1));
        assertThat(journal.acknowledged()).isZero();

        broker.verdict = message -> Delivery.ACCEPTED;
        lane.advance(Duration.ofSeconds(30));

        assertThat(delivered()).containsExactly(1, 2, 3);
    }

    @Test
    void losesNoEventWhileHalfOfAllPublishesAreRefused() {
        startWithJournal(message -> Delivery.ACCEPTED);
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            broker.verdict = message -> random.nextBoolean() ? Delivery.REFUSED : Delivery.ACCEPTED;
            add(100, null);
            lane.advance(Duration.ofSeconds(30));
            broker.verdict = message -> Delivery.ACCEPTED;
            lane.advance(Duration.ofSeconds(30));

            List<Integer> lastCopies = new ArrayList<>(delivered());
            Collections.reverse(lastCopies);
            assertThat(lastCopies.stream().distinct())
                    .hasSize(journal.size())
                    .isSortedAccordingTo(Comparator.reverseOrder());
        }
        assertThat(info()).contains("\"errors\":[]");
    }

    @Test
    void keepsAndReportsAnEventThatAloneIsRefusedForAReasonThatMayPass() {
        startWithJournal(message -> seq(message) == 2 ? Delivery.REFUSED : Delivery.ACCEPTED);
        add(300, null);
        lane.advance(Duration.ofHours(1));
        assertThat(journal.acknowledged()).isEqualTo(1);
        assertThat(info()).contains("events wait in the journal");

        broker.verdict = message -> Delivery.ACCEPTED;
        lane.advance(Duration.ofSeconds(31));

        assertThat(Set.copyOf(delivered())).hasSize(300);
        assertThat(info()).contains("\"errors\":[]");
    }

    @Test
    void passesOverAndReportsAnEventToWhoseContentAloneTheBrokerObjects() {
        startWithJournal(message -> Delivery.ACCEPTED);
        broker.objectsToContent = message -> seq(message) == 2;

        add(300, null);
        lane.advance(Duration.ofSeconds(5));

        assertThat(journal.acknowledged()).isEqualTo(300);
        assertThat(Set.copyOf(delivered())).hasSize(299).doesNotContain(2);
        assertThat(info()).contains("passed over", "1 since the bridge started, the last with seq 2: payload format");
    }

    @Test
    void keepsEveryEventWhileTheBrokerObjectsToTheContentOfAll() {
        startWithJournal(message -> Delivery.ACCEPTED);
        broker.objectsToContent = message -> true;

        add(3, null);
        lane.advance(Duration.ofHours(1));

        assertThat(journal.acknowledged()).isZero();
    }

    @Test
    void infoShowsTheStandingFaultsOfWhatIsNoDisplay() {
        startWithJournal(message -> Delivery.ACCEPTED);
        assertThat(info()).contains("\"faults\":[]");

        journal.stand(new Occurrence(Instant.EPOCH, null, Fault.of(FaultType.BUS_NOISY), true, null, null)
                .withSource("bus:i2c1"));
        add(1, null);

        assertThat(info()).contains("\"faults\":[{\"type\":\"bus-noisy\",\"source\":\"bus:i2c1\"}]");
    }

    @Test
    void anEventThatIsTooLargeGoesWithoutItsDetail() {
        startWithJournal(message -> message.payload().length > 300 ? Delivery.TOO_LARGE : Delivery.ACCEPTED);

        add(1, "x".repeat(300));

        assertThat(delivered()).containsExactly(1);
    }

    private void startWithJournal(Function<Message, Delivery> verdict) {
        services.journals().add(journal);
        start();
        broker.verdict = message -> message.topic().endsWith("/events") ? verdict.apply(message) : Delivery.ACCEPTED;
    }

    private void add(int count, String detail) {
        Occurrence failed = new Occurrence(Instant.EPOCH, "lobby", Fault.ofChannel(3), true, null, detail);
        journal.append(Collections.nCopies(count, failed), Map.of());
        settle();
    }

    private List<Integer> delivered() {
        return broker.accepted.stream()
                .filter(message -> message.topic().endsWith("/events"))
                .map(EventPublisherTest::seq)
                .toList();
    }

    private static int seq(Message message) {
        return Integer.parseInt(FakeBroker.text(message).replaceAll(".*\"seq\":(\\d+).*", "$1"));
    }
}
