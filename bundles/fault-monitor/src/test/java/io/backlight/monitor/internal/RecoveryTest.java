package io.backlight.monitor.internal;

import static io.backlight.api.display.Command.Action.CLEAR;
import static io.backlight.api.display.Command.Action.RETRY;
import static io.backlight.monitor.internal.MonitorFixture.DARK;
import static io.backlight.monitor.internal.MonitorFixture.HEALTHY;
import static io.backlight.monitor.internal.MonitorFixture.HOT;
import static io.backlight.monitor.internal.MonitorFixture.SHORTED;
import static io.backlight.monitor.internal.MonitorFixture.STARTING;
import static io.backlight.monitor.internal.MonitorFixture.failing;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Channels;
import io.backlight.api.fault.Probe;
import io.backlight.monitor.internal.fault.RecoveryPolicy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RecoveryTest {
    private final MonitorFixture fixture = new MonitorFixture();

    @BeforeEach
    void switchOn() {
        fixture.display.policy = new Probe.Policy(100, "i2c1", 1, true, Channels.first(6));
    }

    @Test
    void doesNothingUnlessAskedFor() {
        MonitorFixture plain = new MonitorFixture();
        plain.read(failing(3));
        plain.after(Duration.ofHours(1));

        assertThat(plain.display.actions).isEmpty();
    }

    @Test
    void backsOffGivesUpAndRaisesOnce() {
        assertThat(fixture.read(SHORTED)).containsExactly("+overcurrent");
        List<Integer> triesAtSeconds = new ArrayList<>();
        for (int second = 1; second < 3600; second++) {
            fixture.after(Duration.ofMillis(700));
            if (fixture.display.actions.size() > triesAtSeconds.size()) {
                triesAtSeconds.add(second);
            }
            assertThat(fixture.read(DARK, STARTING, SHORTED)).isEmpty();
        }

        assertThat(fixture.display.actions).containsOnly(CLEAR);
        assertThat(triesAtSeconds).containsExactly(2, 5, 14, 41);
    }

    @Test
    void aCrashEarnsNoNewTries() {
        fixture.read(SHORTED);
        fixture.after(Duration.ofMinutes(1));
        fixture.crash();
        fixture.read(SHORTED);
        fixture.after(Duration.ofHours(1));

        assertThat(fixture.display.actions).hasSize(4);
    }

    @Test
    void aFaultThatKeepsComingBackIsGivenUpUntilItHasStayedAway() {
        for (int i = 0; i < 8; i++) {
            fixture.read(failing(3));
            fixture.after(Duration.ofSeconds(30));
            fixture.read(HEALTHY);
        }
        assertThat(fixture.display.actions).hasSize(4).containsOnly(RETRY);

        fixture.after(RecoveryPolicy.FORGIVEN_AFTER.plusSeconds(1));
        fixture.read(failing(3));
        fixture.after(Duration.ofSeconds(2));
        assertThat(fixture.display.actions).hasSize(5);
    }

    @Test
    void leavesAHotChipAndADarkPanelAlone() {
        fixture.read(HOT);
        fixture.after(Duration.ofMinutes(1));
        fixture.read(failing(3), DARK);
        fixture.after(Duration.ofMinutes(1));

        assertThat(fixture.display.actions).isEmpty();
    }
}
