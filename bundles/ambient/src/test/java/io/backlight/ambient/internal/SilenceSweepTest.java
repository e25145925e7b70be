package io.backlight.ambient.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.backlight.api.journal.Occurrence;
import io.backlight.testkit.ManualLane;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SilenceSweepTest {
    private static final Duration LONG = Duration.ofHours(1);

    private final NotingJournal journal = new NotingJournal();
    private final ManualLane lane = new ManualLane();
    private Optional<Set<String>> configured = Optional.of(Set.of("top"));
    private boolean done;

    @BeforeEach
    void startWithASilentSensor() {
        InstantSource clock = InstantSource.fixed(Instant.EPOCH);
        SilenceEvents events = new SilenceEvents("roof", lane, clock);
        events.use(journal);
        events.silenceChanged("it is unplugged");
        journal.events.clear();
        journal.notes.put("mqtt:main", "expiring");
        new SilenceSweep(journal, lane, clock, () -> configured, () -> done = true).start();
    }

    @Test
    void theEventOfASensorThatWasRenamedIsClearedOnce() {
        lane.advance(LONG);

        assertThat(journal.events)
                .extracting(Occurrence::typeName, Occurrence::source, Occurrence::raised)
                .containsExactly(tuple("sensor-silent", "ambient:roof", false));
        assertThat(journal.notes).containsOnlyKeys("mqtt:main");
        assertThat(done).isTrue();
    }

    @Test
    void itStandsWhileTheConfigurationIsUnknownOrOnlyLate() {
        configured = Optional.empty();
        lane.advance(LONG);
        configured = Optional.of(Set.of());
        lane.advance(SilenceSweep.MISSING_FOR);
        configured = Optional.of(Set.of("roof"));
        lane.advance(LONG);

        assertThat(journal.events).isEmpty();
        assertThat(done).isFalse();
    }
}
