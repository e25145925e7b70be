package io.backlight.journal.internal;

import static io.backlight.journal.internal.Rig.names;
import static io.backlight.journal.internal.Rig.range;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileJournalTest {
    @TempDir
    Path parent;

    private Rig rig;

    @BeforeEach
    void start() {
        rig = new Rig(parent, 100);
    }

    @Test
    void countsOnAcrossRestartsAndCrashes() {
        rig.add(15);
        rig.restart();
        rig.add(10);
        rig.crash();
        rig.add(5);

        List<Event> events = rig.drain("a");

        assertThat(names(events)).isEqualTo(range(1, 30));
        assertThat(events)
                .extracting(Event::seq)
                .isEqualTo(LongStream.rangeClosed(1, 30).boxed().toList());
        assertThat(events).extracting(Event::journal).containsOnly(events.get(0).journal());
    }

    @Test
    void anEventIsOnDiskBeforeAnyoneHearsOfIt() {
        List<String> seenByASuccessor = new ArrayList<>();
        Journal.Cursor cursor = rig.journal.open(
                "a",
                () -> seenByASuccessor.addAll(
                        names(new Rig(parent, 100).open("b").next(9))));
        CompletionStage<Void> done = rig.journal.append(
                List.of(new Occurrence(Rig.TIME, "lobby", Fault.ofChannel(0), true, null, null)), Map.of());
        assertThat(done).isNotCompleted();
        assertThat(cursor.next(9)).isEmpty();

        rig.lane.run();

        assertThat(done).isCompleted();
        assertThat(seenByASuccessor).containsExactly("lobby");
    }

    @Test
    void keepsEveryFieldAndAnyText() {
        Occurrence occurrence =
                new Occurrence(Rig.TIME, "häll", Fault.of(FaultType.UNREACHABLE), false, 7L, "a\n\"b\" \\");
        rig.journal.append(List.of(occurrence, occurrence), Map.of());
        rig.restart();

        assertThat(rig.drain("a")).extracting(Event::occurrence).containsExactly(occurrence, occurrence);
    }

    @Test
    void notesSurviveACrashWithOrWithoutEvents() {
        rig.journal.append(List.of(), Map.of("kept", "1", "removed", "2"));
        rig.add(2);
        rig.journal.append(List.of(), Map.of("removed", ""));
        rig.add(2);
        rig.add(1);
        rig.crash();

        assertThat(rig.journal.notes()).isEqualTo(Map.of("kept", "1", "last", "d5"));
    }

    @Test
    void eachConsumerResumesAfterItsOwnLastAcknowledgement() {
        rig.add(5);
        Journal.Cursor fast = rig.open("fast");
        Journal.Cursor slow = rig.open("slow");
        fast.acknowledge(fast.next(5).get(3));
        slow.acknowledge(slow.next(5).get(0));
        slow.rewind();
        assertThat(names(slow.next(2))).isEqualTo(range(2, 3));

        rig.lane.advance(FileJournal.CURSOR_DELAY);
        rig.crash();

        assertThat(names(rig.drain("fast"))).isEqualTo(range(5, 5));
        assertThat(names(rig.drain("slow"))).isEqualTo(range(2, 5));
    }

    @Test
    void whenFullTheOldestGoAndOneEventSaysHowMany() throws IOException {
        rig.open("a").close();
        rig.add(350);
        rig.restart();

        assertThat(rig.files(".log")).hasSizeLessThanOrEqualTo(11);
        assertThat(names(rig.drain("a"))).isEqualTo(range(251, 350, "lost 250"));
        rig.restart();
        assertThat(rig.drain("a")).isEmpty();
    }

    @Test
    void eventsDroppedBeforeThereWasAnyConsumerAreReported() {
        rig.add(150);

        assertThat(names(rig.drain("first"))).isEqualTo(range(51, 150, "lost 50"));
        assertThat(names(rig.drain("late"))).as("no second report").isEqualTo(range(51, 150, "lost 50"));
    }

    @Test
    void neitherDeliveredEventsNorAnAbandonedCursorCountAsALoss() {
        rig.open("abandoned").close();
        List<Event> events = new ArrayList<>();
        for (int i = 0; i < 10; i++) {
            rig.add(40);
            events.addAll(rig.drain("a"));
        }

        assertThat(names(events)).isEqualTo(range(1, 400));
    }

    @Test
    void aSmallerLimitAppliesAtOnce() throws IOException {
        Rig large = new Rig(parent, 1000);
        large.add(500);

        large.journal.resize(100);
        large.lane.run();

        assertThat(large.files(".log")).hasSize(10);
    }

    @Test
    void dropsNothingWhileALargerLimitMayBeOnItsWay(@TempDir Path folder) {
        Rig late = new Rig(folder, 100);
        late.journal.keepAllFor(Duration.ofMinutes(1));
        late.add(3000);
        late.journal.resize(5000);
        late.lane.advance(Duration.ofHours(1));

        assertThat(late.drain("a")).hasSize(3000);
    }

    @Test
    void takesUpItsLimitWhenNoOtherHasCome(@TempDir Path folder) throws IOException {
        Rig late = new Rig(folder, 100);
        late.journal.keepAllFor(Duration.ofMinutes(1));
        late.add(3000);
        late.lane.advance(Duration.ofMinutes(1));

        assertThat(late.files(".log")).hasSize(1);
    }

    @Test
    void writesNothingWhenIdleOrOnlyAsked() {
        rig.journal.append(List.of(), Map.of());
        rig.journal.notes();
        rig.lane.advance(Duration.ofHours(1));
        rig.journal.close();

        assertThat(rig.folder).doesNotExist();
    }

    @Test
    void closingStoresWhatWaitsAndRefusesTheRest() {
        Journal.Cursor cursor = rig.open("a");
        CompletionStage<Void> before = rig.journal.append(List.of(), Map.of("k", "v"));
        rig.journal.close();

        assertThat(before).isCompleted();
        assertThat(rig.journal.append(List.of(), Map.of("k", "late"))).isCompletedExceptionally();
        assertThat(cursor.next(1)).isEmpty();
        rig.crash();
        assertThat(rig.journal.notes()).isEqualTo(Map.of("k", "v"));
    }

    @Test
    void aLimitOutOfRangeIsRefusedByName() {
        ConfigEntry entry = new ConfigEntry(ConfigId.parse("backlight.journal"), Map.of("max.events", "5"));

        assertThat(new JournalValidator().validate(entry, List.of()))
                .singleElement()
                .hasToString(
                        "backlight.journal.cfg: max.events: is '5'; it must be a whole number from 100 to 1000000");
    }
}
