package io.backlight.hub.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.hub.store.FleetUpdate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BatchWriterTest {
    private static final List<FleetUpdate> ONE = List.of(new FleetUpdate.StatusUpdate("gw", "online", 1));

    private final List<String> happened = new ArrayList<>();
    private int failuresLeft;
    private final BatchWriter writer = new BatchWriter(this::commit, Duration.ZERO, () -> happened.add("behind"));

    @Test
    void acknowledgesInOrderAndOnlyAfterTheCommitThatSucceeds() throws InterruptedException {
        failuresLeft = 2;
        writer.offer(ONE, 1, () -> happened.add("first"));
        writer.offer(List.of(), 0, () -> happened.add("skipped"));
        writer.offer(ONE, 1, () -> happened.add("last"));
        writer.writeNext();

        assertThat(happened)
                .containsExactly(
                        "2, working", "2, failing", "2, failing", "committed", "behind", "first", "skipped", "last");
        assertThat(writer.isWorking()).isTrue();
        assertThat(writer.uncommitted()).isZero();
    }

    @Test
    void takesNoMoreThanItsMemoryAllows() throws InterruptedException {
        int taken = 0;
        while (writer.offer(ONE, 1 << 20, () -> {})) {
            taken++;
        }
        assertThat(taken).isEqualTo(32);
        writer.writeNext();
        assertThat(writer.offer(ONE, 1 << 20, () -> {})).isTrue();
    }

    @Test
    void aBacklogOfMessagesIsToldButNotThatOfASurvey() throws InterruptedException {
        for (int i = 0; i < BatchWriter.BACKLOG; i++) {
            writer.offer(ONE, 1, () -> {});
        }
        writer.put(ONE, 1, () -> {});
        assertThat(happened).isEmpty();
        writer.offer(ONE, 1, () -> {});
        assertThat(happened).containsExactly("behind");
    }

    private void commit(List<FleetUpdate> updates) {
        happened.add(updates.size() + (writer.isWorking() ? ", working" : ", failing"));
        if (failuresLeft-- > 0) {
            throw new IllegalStateException("the disk is full");
        }
        happened.add("committed");
    }
}
