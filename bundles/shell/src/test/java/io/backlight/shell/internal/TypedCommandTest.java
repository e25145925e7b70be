package io.backlight.shell.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.display.Command;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedCommandTest {
    private static Command typed(String line) {
        return TypedCommand.of(line.isEmpty() ? List.of() : List.of(line.split(" ", -1)));
    }

    @Test
    void aValueMayBeFollowedByFields() {
        assertThat(typed("100 for 10min fade 500ms"))
                .isEqualTo(Command.builder()
                        .brightness(100)
                        .holdFor(Duration.ofMinutes(10))
                        .transitionSeconds(0.5)
                        .build());
        assertThat(typed("-10")).isEqualTo(Command.builder().step(-10).build());
        assertThat(typed("toggle")).isEqualTo(Command.builder().toggle().build());
        assertThat(typed("auto")).isEqualTo(typed("action auto"));
    }

    @ParameterizedTest
    @CsvSource({
        "'', nothing to set",
        "100 for, stands where",
        "on 40, stands where",
        "40 brightness 50, given twice",
        "40 fro 5, nearest known"
    })
    void refusesWithTheCause(String line, String cause) {
        assertThatThrownBy(() -> typed(line)).hasMessageContaining(cause);
    }
}
