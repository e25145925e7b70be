package io.backlight.cli.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.fleet.JsonValue;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BreakageTest {
    @ParameterizedTest
    @CsvSource({
        "string,      channel-failed,   raised,  3, true",
        "string,      channel-failed,   cleared, 3, false",
        "string,      channel-failed,   raised,  2, false",
        "string,      fault,            raised,   , true",
        "string,      chip-reset,       raised,   , false",
        "thermal,     thermal-shutdown, raised,   , true",
        "thermal,     overcurrent,      raised,   , false",
        "overcurrent, overcurrent,      raised,   , true",
        "overcurrent, thermal-shutdown, raised,   , false",
        "reset,       chip-reset,       raised,   , true",
        "reset,       unreachable,      raised,   , true",
        "unplug,      unreachable,      raised,   , true",
        "unplug,      chip-reset,       raised,   , false",
        "unplug,      wrong-chip,       raised,   , false"
    })
    void explainsOnlyTheRaisingOfWhatWasBroken(String broken, String type, String state, Integer channel, boolean own) {
        Breakage breakage = new Breakage(
                broken.equals("string") ? List.of(3) : List.of(),
                broken.equals("thermal"),
                broken.equals("overcurrent"),
                broken.equals("reset"),
                broken.equals("unplug"));
        String event = "{\"type\":\"%s\",\"state\":\"%s\",\"channel\":%s}".formatted(type, state, channel);

        assertThat(breakage.explains(JsonValue.parse(event.getBytes(StandardCharsets.UTF_8))))
                .isEqualTo(own);
    }
}
