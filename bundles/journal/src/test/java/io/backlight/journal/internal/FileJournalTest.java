package io.backlight.journal.internal;

import static io.backlight.journal.internal.JournalFixture.names;
import static io.backlight.journal.internal.JournalFixture.range;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import java.io.IOException;
import java.nio.file.Files;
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

    private JournalFixture fixture;

    @BeforeEach
    void start() {
        fixture = new JournalFixture(parent, 100);
    }

    @Test
    void countsOnAcrossRestartsAndCrashes() {
        fixture.add(15);
        fixture.restart();
        fixture.add(10);
        fixture.crash();
        fixture.add(5);

        List<Event> events = fixture.drain("a");

        assertThat(names(events)).isEqualTo(range(1, 30));
        assertThat(events)
                .extracting(Event::seq)
                .isEqualTo(LongStream.rangeClosed(1, 30).boxed().toList());
        assertThat(events.stream().map(Event::journal).distinct())
                .as("an id for each start")
                .hasSize(3);
    }

    @Test
    void aFolderThatWasRestoredOrClonedUsesNoNumberTwice(@TempDir Path elsewhere) throws IOException {
        fixture.add(3);
        fixture.restart();
        JournalFixture copy = new JournalFixture(elsewhere, 100);
        Files.createDirectories(copy.folder);
        for (Path file : fixture.files("")) {
            Files.copy(file, copy.folder.resolve(file.getFileName()));
        }
        fixture.add(1);
        copy.add(1);

        List<Event> original = fixture.drain("a");
        List<Event> copied = copy.drain("a");
        assertThat(copied.subList(0, 3)).as("old events keep their numbers").isEqualTo(original.subList(0, 3));
        assertThat(copied.get(3).seq()).isEqualTo(4);
        assertThat(copied.get(3).journal()).isNotEqualTo(original.get(3).journal());
    }

    @Test
    void anEventIsOnDiskBeforeAnyoneHearsOfIt() {
        List<String> seenByASuccessor = new ArrayList<>();
        Journal.Cursor cursor = fixture.journal.open(
                "a",
                () -> seenByASuccessor.addAll(
                        names(new JournalFixture(parent, 100).open("b").next(9))));
        CompletionStage<Void> done = fixture.journal.append(
                List.of(new Occurrence(JournalFixture.TIME, "lobby", Fault.ofChannel(0), true, null, null)), Map.of());
        assertThat(done).isNotCompleted();
        assertThat(cursor.next(9)).isEmpty();

        fixture.lane.run();

        assertThat(done).isCompleted();
        assertThat(seenByASuccessor).containsExactly("lobby");
    }

    @Test
    void keepsEveryFieldAndAnyText() {
        Occurrence occurrence =
                new Occurrence(JournalFixture.TIME, "häll", Fault.of(FaultType.UNREACHABLE), false, 7L, "a\n\"b\" \\");
        fixture.journal.append(List.of(occurrence, occurrence), Map.of());
        fixture.restart();

        assertThat(fixture.drain("a")).extracting(Event::occurrence).containsExactly(occurrence, occurrence);
    }

    @Test
    void notesSurviveACrashWithOrWithoutEvents() {
        fixture.journal.append(List.of(), Map.of("kept", "1", "removed", "2"));
        fixture.add(2);
        fixture.journal.append(List.of(), Map.of("removed", ""));
        fixture.add(2);
        fixture.add(1);
        fixture.crash();

        assertThat(fixture.journal.notes()).isEqualTo(Map.of("kept", "1", "last", "d5"));
    }

    @Test
    void eachConsumerResumesAfterItsOwnLastAcknowledgement() {
        fixture.add(5);
        Journal.Cursor fast = fixture.open("fast");
        Journal.Cursor slow = fixture.open("slow");
        fast.acknowledge(fast.next(5).get(3));
        slow.acknowledge(slow.next(5).get(0));
        slow.rewind();
        assertThat(names(slow.next(2))).isEqualTo(range(2, 3));

        fixture.lane.advance(FileJournal.CURSOR_DELAY);
        fixture.crash();

        assertThat(names(fixture.drain("fast"))).isEqualTo(range(5, 5));
        assertThat(names(fixture.drain("slow"))).isEqualTo(range(2, 5));
    }

    @Test
    void whenFullTheOldestGoAndOneEventSaysHowMany() throws IOException {
        fixture.open("a").close();
        fixture.add(350);
        fixture.restart();

        assertThat(fixture.files(".log")).hasSizeLessThanOrEqualTo(11);
        assertThat(names(fixture.drain("a"))).isEqualTo(range(251, 350, "lost 250"));
        fixture.restart();
        assertThat(fixture.drain("a")).isEmpty();
    }

    @Test
    void eventsDroppedBeforeThereWasAnyConsumerAreReported() {
        fixture.add(150);

        assertThat(names(fixture.drain("first"))).isEqualTo(range(51, 150, "lost 50"));
        assertThat(names(fixture.drain("late"))).as("no second report").isEqualTo(range(51, 150, "lost 50"));
    }

    @Test
    void neitherDeliveredEventsNorAnAbandonedCursorCountAsALoss() {
        fixture.open("abandoned").close();
        List<Event> events = new ArrayList<>();
        for (int i = 0; i < 10; i++) {
            fixture.add(40);
            events.addAll(fixture.drain("a"));
        }

        assertThat(names(events)).isEqualTo(range(1, 400));
    }

    @Test
    void aSmallerLimitAppliesAtOnce() throws IOException {
        JournalFixture large = new JournalFixture(parent, 1000);
        large.add(500);

        large.journal.resize(100);
        large.lane.run();

        assertThat(large.files(".log")).hasSize(10);
    }

    @Test
    void dropsNothingWhileALargerLimitMayBeOnItsWay(@TempDir Path folder) {
        JournalFixture late = new JournalFixture(folder, 100);
        late.journal.keepAllFor(Duration.ofMinutes(1));
        late.add(3000);
        late.journal.resize(5000);
        late.lane.advance(Duration.ofHours(1));

        assertThat(late.drain("a")).hasSize(3000);
    }

    @Test
    void takesUpItsLimitWhenNoOtherHasCome(@TempDir Path folder) throws IOException {
        JournalFixture late = new JournalFixture(folder, 100);
        late.journal.keepAllFor(Duration.ofMinutes(1));
        late.add(3000);
        late.lane.advance(Duration.ofMinutes(1));

        assertThat(late.files(".log")).hasSize(1);
    }

    @Test
    void writesNothingWhenIdleOrOnlyAsked() {
        fixture.journal.append(List.of(), Map.of());
        fixture.journal.notes();
        fixture.lane.advance(Duration.ofHours(1));
        fixture.journal.close();

        assertThat(fixture.folder).doesNotExist();
    }

    @Test
    void closingStoresWhatWaitsAndRefusesTheRest() {
        Journal.Cursor cursor = fixture.open("a");
        CompletionStage<Void> before = fixture.journal.append(List.of(), Map.of("k", "v"));
        fixture.journal.close();

        assertThat(before).isCompleted();
        assertThat(fixture.journal.append(List.of(), Map.of("k", "late"))).isCompletedExceptionally();
        assertThat(cursor.next(1)).isEmpty();
        fixture.crash();
        assertThat(fixture.journal.notes()).isEqualTo(Map.of("k", "v"));
    }

    @Test
    void aLimitOutOfRangeIsRefusedByName() {
        ConfigEntry entry = new ConfigEntry(ConfigId.parse("backlight.journal"), Map.of("max.events", "5"));

        assertThat(new JournalValidator().validate(entry, List.of()))
                .singleElement()
                .hasToString(
                        "backlight.journal.cfg: max.events: is '5'; it must be a whole number from 100 to 1000000");
    }

    @Test
    void whatHasASourceStandsUntilItIsCleared() {
        Fault noisy = Fault.of(FaultType.BUS_NOISY);
        Occurrence stays = Occurrence.raised(JournalFixture.TIME, null, noisy)
                .withSource("bus:a")
                .withDetail("loose");
        fixture.journal.append(List.of(stays, stays.withSource("bus:b")), Map.of());
        fixture.journal.append(
                List.of(Occurrence.cleared(JournalFixture.TIME, null, noisy).withSource("bus:b")), Map.of());
        fixture.add(300);
        fixture.crash();

        assertThat(fixture.journal.standing()).containsExactly(stays);
    }
}
