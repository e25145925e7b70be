package io.backlight.shell.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.config.Problem;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class WhyTest {
    private final Inventory inventory = new Inventory(
            List.of(),
            List.of(),
            List.of(new Problem("backlight.display-east-1.cfg", "chip", "is '\u001b[2J'")),
            Set.of("lobby"));

    @Test
    void aRefusedDisplayIsListedAndExplainedInHarmlessText() {
        assertThat(Overview.displays(inventory)).containsPattern("east-1 +not running\nlobby +not running");
        assertThat(Why.of(inventory, "east-1")).endsWith("backlight.display-east-1.cfg: chip: is '\\u001b[2J'");
    }

    @Test
    void aConfiguredDisplayWithNoServicePointsToTheBundles() {
        assertThat(Why.of(inventory, "lobby")).contains("bundles are active");
    }

    @Test
    void aMisspeltNameIsRefusedWithTheNearest() {
        assertThatThrownBy(() -> Why.of(inventory, "loby")).hasMessageEndingWith("the nearest is 'lobby'");
    }
}
