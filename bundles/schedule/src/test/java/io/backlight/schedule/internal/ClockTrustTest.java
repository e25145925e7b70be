package io.backlight.schedule.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.automation.Demand;
import io.backlight.testkit.ManualLane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A machine that booted a minute ago, and whose systemd set the clock to its own date five seconds into that. */
class ClockTrustTest {
    private static final Instant BUILT = Instant.parse("2026-04-27T19:48:55Z");

    @TempDir
    Path root;

    private final ManualLane lane = new ManualLane();
    private final List<Demand.Light> told = new ArrayList<>();
    private Instant origin;
    private ScheduleSource source;

    @BeforeEach
    void boot() throws IOException {
        Files.createDirectories(root.resolve("run/systemd/system"));
        Files.writeString(Files.createDirectory(root.resolve("proc")).resolve("uptime"), "60.00 97.31\n");
        Path systemd = Files.createDirectories(root.resolve("lib/systemd")).resolve("systemd");
        Files.setLastModifiedTime(Files.createFile(systemd), FileTime.from(BUILT));
        setClock(BUILT.plusSeconds(55));
    }

    private void setClock(Instant now) {
        origin = now.minusNanos(lane.nanoTime());
    }

    private void start() {
        InstantSource clock = () -> origin.plusNanos(lane.nanoTime());
        source = new ScheduleSource(
                "shop",
                ScheduleFiles.schedule("zone = UTC", "rules = 07:30 -> 80; 21:00 -> off"),
                clock,
                ClockTrust.of(root, lane::nanoTime));
        source.addListener(() -> told.add(source.demand(null).light()));
        new ScheduleTimer(source, lane, clock, ScheduleTimer.CLOCK_CHECK).check();
    }

    @ParameterizedTest
    @ValueSource(strings = {"2027-03-01T12:00:00Z", "2026-04-27T12:00:00Z"})
    void theLevelIsKeptUntilTheClockIsSetForwardOrBack(Instant real) {
        start();
        lane.advance(Duration.ofHours(8));
        assertThat(told).containsExactly(Demand.NoLevel.KEEP);
        assertThat(source.clockProblem().orElseThrow().message()).contains("the clock is not set", "systemd");

        setClock(real);
        lane.advance(Duration.ofSeconds(1));
        assertThat(told).containsExactly(Demand.NoLevel.KEEP, Demand.Ramp.steady(80));
        assertThat(source.clockProblem()).isEmpty();
    }

    @Test
    void aMachineThatBootsSoonAfterSystemdWasBuiltIsBelieved() {
        setClock(BUILT.plusSeconds(70));
        start();

        assertThat(told).containsExactly(Demand.Ramp.steady(80));
    }

    @ParameterizedTest
    @ValueSource(strings = {"run/systemd/system", "lib/systemd/systemd", "proc/uptime"})
    void soIsOneThatDoesNotShowSystemdAtWork(String missing) throws IOException {
        Files.delete(root.resolve(missing));
        start();

        assertThat(told).containsExactly(Demand.Ramp.steady(80));
    }
}
