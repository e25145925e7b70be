package io.backlight.transport.sim.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.transport.sim.internal.chip.ChipModel;
import io.backlight.transport.sim.internal.config.SimConfig;
import io.backlight.transport.sim.internal.config.SimValidator;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WiringTest {
    private final SimulatorFixture fixture =
            new SimulatorFixture(ChipModel.ISL97673, "chip=ISL97635,isl97674irz", "muxes=0x70,113", "mux.ports=4");

    @Test
    void aChipIsReachedOnlyThroughItsOpenPort() throws Exception {
        assertThatThrownBy(() -> fixture.read(3)).hasMessageContaining("nothing answers");
        fixture.bus.sendByte(0x71, 0xF2);
        fixture.write(0, 7);
        assertThat(fixture.bus.receiveByte(0x71)).isEqualTo(0x02);
        assertThat(fixture.bus.request("{'at':'0x71.1'}"))
                .containsEntry("chip", "ISL97674")
                .containsEntry("writes", 1L);
        assertThat(fixture.bus.request("{'at':'0x71.2'}"))
                .containsEntry("chip", "ISL97635")
                .containsEntry("writes", 0L);
        assertThat(fixture.look("portClashes")).isEqualTo(0L);
    }

    @Test
    void twoOpenPortsAreCountedAndBothHearAWrite() throws Exception {
        fixture.bus.sendByte(0x70, 0x01);
        fixture.bus.sendByte(0x71, 0x01);
        assertThat(fixture.on().history.lights()).extracting(Light::at).containsExactly("0x70.0", "0x71.0");
        assertThat(fixture.look("portClashes")).isEqualTo(1L);
    }

    @Test
    void aRequestToAChipMustSayWhich() {
        assertThat(fixture.bus.apply(Map.of("reset", true)).toCompletableFuture())
                .failsWithin(Duration.ZERO)
                .withThrowableThat()
                .withMessageContaining(
                        "at is missing; it must be a mux port with a chip behind it, such as \"0x70.0\"");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "chip=ISL9999 | one of ISL97635",
                "chip=ISL97635,ISL97673 | add muxes",
                "clock.khz=400 | from 10 to 100",
                "channels=0-6 | from 0 to 5",
                "strapped=true | only an ISL97673",
                "muxes=0x70,0x70 | different addresses",
                "muxes=0x70.1/0x71 | listed earlier",
                "muxes=0x2C | 0x70 to 0x77",
                "mux.ports=3 | 2, 4 or 8",
                "ganged=0 | from 1 to 16",
                "clock=0 | 'clock.khz'"
            })
    void aBadSettingIsRefusedByName(String setting, String reason) {
        ConfigEntry entry = new ConfigEntry(
                new ConfigId(SimConfig.PID, "b"), SimulatorFixture.settings(ChipModel.ISL97635A, setting));
        assertThat(new SimValidator().validate(entry, List.of()))
                .singleElement()
                .asString()
                .contains(reason);
    }
}
