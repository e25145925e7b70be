package io.backlight.support.lane;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backlight.api.bus.Lane.Priority;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ThreadLaneTest {
    private final ThreadLane lane = ThreadLane.start("test");
    private final List<String> ran = new CopyOnWriteArrayList<>();

    @AfterEach
    void close() {
        lane.close();
    }

    @Test
    void commandsGoBeforePolls() {
        lane.execute(Priority.POLL, () -> {
            lane.execute(Priority.POLL, () -> ran.add("poll"));
            lane.execute(Priority.COMMAND, () -> ran.add("first"));
            lane.execute(Priority.COMMAND, () -> ran.add("second"));
        });

        await().untilAsserted(() -> assertThat(ran).containsExactly("first", "second", "poll"));
    }

    @Test
    void endlessCommandsDoNotShutPollsOut() {
        flood();
        lane.execute(Priority.POLL, () -> ran.add("poll"));

        await().untilAsserted(() -> assertThat(ran).containsExactly("poll"));
    }

    @Test
    void timersRunByTheirTimeUnlessCancelled() {
        lane.execute(Priority.POLL, () -> {
            lane.schedule(Priority.POLL, Duration.ofHours(1).toNanos(), () -> ran.add("far off"));
            lane.schedule(Priority.POLL, 0, () -> ran.add("cancelled")).cancel();
            lane.schedule(Priority.POLL, 1_000_000, () -> ran.add("due"));
        });

        await().untilAsserted(() -> assertThat(ran).containsExactly("due"));
    }

    @Test
    void aTaskThatThrowsDoesNotEndTheLane() {
        lane.execute(Priority.POLL, () -> {
            throw new IllegalStateException("on purpose");
        });
        lane.execute(Priority.POLL, () -> ran.add("next"));

        await().untilAsserted(() -> assertThat(ran).containsExactly("next"));
    }

    @Test
    void closingEndsTheThread() {
        CompletableFuture<Thread> thread = new CompletableFuture<>();
        lane.execute(Priority.POLL, () -> thread.complete(Thread.currentThread()));
        thread.join();
        lane.close();

        await().until(() -> !thread.join().isAlive());
    }

    private void flood() {
        lane.execute(Priority.COMMAND, this::flood);
    }

    @Test
    void neitherAnErrorNorAnInterruptOutlastsItsTask() {
        lane.execute(Priority.POLL, () -> {
            Thread.currentThread().interrupt();
            throw new StackOverflowError();
        });
        lane.execute(
                Priority.POLL,
                () -> ran.add("interrupted: " + Thread.currentThread().isInterrupted()));

        await().untilAsserted(() -> assertThat(ran).containsExactly("interrupted: false"));
    }
}
