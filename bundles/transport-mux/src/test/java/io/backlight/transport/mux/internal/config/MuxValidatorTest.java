package io.backlight.transport.mux.internal.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MuxValidatorTest {
    private static final List<ConfigEntry> OTHERS = List.of(
            entry("top", "bus=wire"), entry("low", "bus=top.1 address=0x71"), entry("loop", "bus=new.0 address=0x75"));

    private final MuxValidator validator = new MuxValidator();

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "address=0x72 | bus: is missing",
                "bus=other address=0x2C | it must be 0x70 to 0x77",
                "bus=other address=0xE1 | it must be 0x70 to 0x77",
                "bus=other ports=9 | from 1 to 8",
                "bus=other chip=PCA9546 ports=8 | from 1 to 4",
                "bus=other chip=PCA9549 | one of PCA9540",
                "bus=other adress=0x70 | the nearest known one is 'address'",
                "bus=wire address=0xE0 | collides with backlight.bus.mux-top.cfg",
                "bus=low.2 | collides with backlight.bus.mux-top.cfg",
                "bus=wire address=0x71 | collides with backlight.bus.mux-low.cfg",
                "bus=new.1 address=0x74 | is itself behind this mux",
                "bus=loop.1 address=0x74 | is itself behind this mux"
            })
    void refusesByName(String lines, String reason) {
        assertThat(validator.validate(entry("new", lines), OTHERS))
                .singleElement()
                .asString()
                .contains(reason);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bus=other", "bus=top.2 address=113", "bus=wire address=0xEE chip=tca9548apwr"})
    void takesMuxesThatCannotHearEachOther(String lines) {
        assertThat(validator.validate(entry("new", lines), OTHERS)).isEmpty();
    }

    @Test
    void tellsWhichBusesItNeedsAndOffers() {
        ConfigEntry entry = entry("m", "bus=wire chip=PCA9543A");
        assertThat(validator.busNeeded(entry)).contains("wire");
        assertThat(validator.busesOffered(entry)).containsExactlyInAnyOrder("m.0", "m.1");
    }

    @ParameterizedTest
    @CsvSource({
        "PCA9548,7,0x80",
        "PCA9545,3,0x08",
        "PCA9547,0,0x08",
        "PCA9547,7,0x0F",
        "PCA9544,2,0x06",
        "PCA9540,1,0x05"
    })
    void eachPartHasItsOwnControlByte(MuxPart part, int port, int control) {
        assertThat(part.select(port)).isEqualTo(control);
    }

    private static ConfigEntry entry(String name, String lines) {
        return new ConfigEntry(
                new ConfigId(MuxConfig.PID, name),
                Arrays.stream(lines.split(" ", -1))
                        .map(line -> line.split("=", 2))
                        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
    }
}
