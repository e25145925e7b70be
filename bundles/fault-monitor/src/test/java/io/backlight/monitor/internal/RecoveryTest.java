package io.backlight.monitor.internal;

import static io.backlight.api.display.Command.Action.CLEAR;
import static io.backlight.api.display.Command.Action.RETRY;
import static io.backlight.monitor.internal.Rig.DARK;
import static io.backlight.monitor.internal.Rig.HEALTHY;
import static io.backlight.monitor.internal.Rig.HOT;
import static io.backlight.monitor.internal.Rig.SHORTED;
import static io.backlight.monitor.internal.Rig.STARTING;
import static io.backlight.monitor.internal.Rig.failing;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Channels;
import io.backlight.api.fault.Probe;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RecoveryTest {
    private final Rig rig = new Rig();

    @BeforeEach
    void switchOn() {
        rig.display.policy = new Probe.Policy(100, "i2c1", 1, true, Channels.first(6));
    }

    @Test
    void doesNothingUnlessAskedFor() {
        Rig plain = new Rig();
        plain.read(failing(3));
        plain.after(Duration.ofHours(1));

        assertThat(plain.display.actions).isEmpty();
    }

    @Test
    void backsOffGivesUpAndRaisesOnce() {
        assertThat(rig.read(SHORTED)).containsExactly("+overcurrent");
        List<Integer> triesAtSeconds = new ArrayList<>();
        for (int second = 1; second < 3600; second++) {
            rig.after(Duration.ofMillis(700));
            if (rig.display.actions.size() > triesAtSeconds.size()) {
                triesAtSeconds.add(second);
            }
            assertThat(rig.read(DARK, STARTING, SHORTED)).isEmpty();
        }

        assertThat(rig.display.actions).containsOnly(CLEAR);
        assertThat(triesAtSeconds).containsExactly(2, 5, 14, 41);
    }

    @Test
    void aCrashEarnsNoNewTries() {
        rig.read(SHORTED);
        rig.after(Duration.ofMinutes(1));
        rig.crash();
        rig.read(SHORTED);
        rig.after(Duration.ofHours(1));

        assertThat(rig.display.actions).hasSize(4);
    }

    @Test
    void aFaultThatKeepsComingBackIsGivenUpUntilItHasStayedAway() {
        for (int i = 0; i < 8; i++) {
            rig.read(failing(3));
            rig.after(Duration.ofSeconds(30));
            rig.read(HEALTHY);
        }
        assertThat(rig.display.actions).hasSize(4).containsOnly(RETRY);

        rig.after(Recovery.FORGIVEN_AFTER.plusSeconds(1));
        rig.read(failing(3));
        rig.after(Duration.ofSeconds(2));
        assertThat(rig.display.actions).hasSize(5);
    }

    @Test
    void leavesAHotChipAndADarkPanelAlone() {
        rig.read(HOT);
        rig.after(Duration.ofMinutes(1));
        rig.read(failing(3), DARK);
        rig.after(Duration.ofMinutes(1));

        assertThat(rig.display.actions).isEmpty();
    }
}
