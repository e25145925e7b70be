package io.backlight.journal.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.fault.Fault;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Occurrence;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that are well-formed, but hold numbers that the journal never wrote. */
class StoredNumbersTest {
    private static final Occurrence FAULT = Occurrence.raised(Instant.EPOCH, "a", Fault.ofChannel(1));

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"1, -1", "-1, 1", "1e999999999, 1", "9223372036854775807, 1", "1000000000000, 1"})
    void noCheckpointKeepsANewFaultFromItsReader(String position, String cursor) throws IOException {
        Files.writeString(
                folder.resolve("checkpoint.json"),
                "{\"format\":1,\"notes\":{},\"position\":" + position + ",\"cursors\":{\"main\":" + cursor + "}}");

        open().append(List.of(new JournalStore.Append(List.of(FAULT), Map.of())));

        JournalStore restarted = open();
        assertThat(restarted.cursors().values()).allMatch(each -> each > 0);
        assertThat(restarted.read(restarted.oldest()))
                .flatMap(EventBatch::events)
                .map(Event::occurrence)
                .containsExactly(FAULT);
    }

    @ParameterizedTest
    @ValueSource(longs = {-1, Long.MAX_VALUE})
    void aGapThatLeadsBackOrOverflowsIsDamage(long lost) {
        byte[] line = LineFormat.encode(new EventBatch(1, List.of(), Map.of(), lost));

        assertThat(Segment.parse(line, 1, Long.MAX_VALUE).damaged()).isTrue();
    }

    private JournalStore open() {
        return new JournalStore(folder, 100, (count, detail) -> {});
    }
}
