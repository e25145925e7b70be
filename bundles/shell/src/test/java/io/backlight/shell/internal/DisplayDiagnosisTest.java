package io.backlight.shell.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.config.Problem;
import io.backlight.support.diagnosis.DisplayDiagnosis;
import io.backlight.support.diagnosis.GatewaySnapshot;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DisplayDiagnosisTest {
    private final GatewaySnapshot snapshot = new GatewaySnapshot(
            List.of(),
            List.of(),
            List.of(new Problem("backlight.display-east-1.cfg", "chip", "is '\u001b[2J'")),
            Set.of("lobby"));

    @Test
    void aRefusedDisplayIsListedAndExplainedInHarmlessText() {
        assertThat(Listings.displays(snapshot)).containsPattern("east-1 +not running\nlobby +not running");
        assertThat(DisplayDiagnosis.of(snapshot, "east-1"))
                .endsWith("backlight.display-east-1.cfg: chip: is '\\u001b[2J'");
    }

    @Test
    void aConfiguredDisplayWithNoServicePointsToTheBundles() {
        assertThat(DisplayDiagnosis.of(snapshot, "lobby")).contains("bundles are active");
    }

    @Test
    void aMisspeltNameIsRefusedWithTheNearest() {
        assertThatThrownBy(() -> DisplayDiagnosis.of(snapshot, "loby")).hasMessageEndingWith("the nearest is 'lobby'");
    }
}
