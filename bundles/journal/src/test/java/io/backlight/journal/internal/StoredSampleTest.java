package io.backlight.journal.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Occurrence;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every release must open these files. Add a sample for a new format; never change an old one. */
class StoredSampleTest {
    @Test
    void opensFormat1(@TempDir Path parent) throws IOException {
        JournalFixture fixture = new JournalFixture(parent, 100);
        Files.createDirectories(fixture.folder);
        for (String name : List.of("checkpoint.json", "events-000000000001.log")) {
            try (InputStream sample = getClass().getResourceAsStream("/format-1/" + name)) {
                Files.copy(sample, fixture.folder.resolve(name));
            }
        }
        String id = "9b1f03c2d47ae855";

        assertThat(fixture.journal.notes()).isEqualTo(Map.of("a", "checkpointed", "b", "logged"));
        assertThat(fixture.drain("mqtt-main"))
                .containsExactly(
                        new Event(
                                id,
                                2,
                                new Occurrence(JournalFixture.TIME, "lobby", Fault.ofChannel(3), false, 12L, "steady")),
                        new Event(
                                id,
                                5,
                                new Occurrence(
                                        JournalFixture.TIME,
                                        null,
                                        Fault.of(FaultType.EVENTS_DROPPED),
                                        true,
                                        2L,
                                        null)));
        fixture.add(1);
        assertThat(fixture.drain("mqtt-main"))
                .extracting(event -> event.journal().equals(id), Event::seq)
                .containsExactly(tuple(false, 6L));
    }
}
