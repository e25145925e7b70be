package io.backlight.transport.sim.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.transport.sim.internal.chip.ChipModel;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegisterTest {
    @ParameterizedTest
    @CsvSource({"ISL97635,0xFF,0xFF", "ISL97635A,0xFF,0xFF", "ISL97673,0x1F,0x3F", "ISL97674,0x1F,0x3F"})
    void aFreshChipIsDarkAndComesOnAtFullLight(ChipModel model, int configuration, int channels) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(model);
        assertThat(List.of(
                        fixture.read(0),
                        fixture.read(1),
                        fixture.read(2),
                        fixture.read(3),
                        fixture.read(7),
                        fixture.read(9)))
                .containsExactly(0xFF, 0, 0, 0xC8, 0xFF, 0);
        assertThat(fixture.read(8)).isEqualTo(configuration);

        fixture.on();

        assertThat(fixture.history.levels()).containsExactly(1.0);
        assertThat(fixture.read(2)).isEqualTo(0x08);
        assertThat(fixture.read(9)).isEqualTo(channels);
    }

    @ParameterizedTest
    @EnumSource
    void brightnessTakesNoWriteInExternalMode(ChipModel model) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(model)
                .write(1, 0x04, 0, 51, 1, 0x02, 0, 200)
                .on();
        assertThat(fixture.read(0)).isEqualTo(51);
        assertThat(fixture.history.levels()).containsExactly(0.2);
    }

    @ParameterizedTest
    @CsvSource({"ISL97635,153,0.6", "ISL97673,51,0.2"})
    void theFamiliesReadControl7Differently(ChipModel model, int brightness, double light) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(model).write(1, 0x04, 0, 51, 1, 0x07);
        assertThat(fixture.bus.request("{'inputPercent':60}")).containsEntry("light", light);
        assertThat(fixture.read(0)).isEqualTo(brightness);
    }

    @Test
    void dpstMultipliesTheLevelByTheInputs() throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97635).write(0, 204, 1, 0x01);
        assertThat(fixture.bus.request("{'inputPercent':60}")).containsEntry("light", 0.48);
        assertThat(fixture.write(0, 255).bus.request("{'inputPercent':100,'analogVolts':0.31}"))
                .containsEntry("light", 0.9);
    }

    @Test
    void directPwmFollowsTheInputWhateverTheLevel() throws Exception {
        SimulatorFixture fixture =
                new SimulatorFixture(ChipModel.ISL97674).write(0, 51, 8, 0x5F).on();
        assertThat(fixture.bus.request("{'inputPercent':60}")).containsEntry("light", 0.6);
    }

    @ParameterizedTest
    @CsvSource({"ISL97635,0xFA,4", "ISL97635A,0xFA,4", "ISL97673,0x0A,2", "ISL97674,0x8A,0"})
    void reservedBitsAndMissingRegistersHoldNothing(ChipModel model, int configuration, long strays) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(model).write(8, 0x8A, 1, 0xF4, 3, 0, 0x0A, 5, 0x0B, 5);
        assertThat(List.of(fixture.read(8), fixture.read(1), fixture.read(3)))
                .containsExactly(configuration, 0x04, 0xC8);
        assertThat(fixture.read(0x0A)).isEqualTo(strays < 4 ? 5 : 0xFF);
        assertThat(fixture.read(0x0B)).isEqualTo(strays < 2 ? 5 : 0xFF);
        assertThat(fixture.look("strayTransfers")).isEqualTo(strays);
    }

    @Test
    void theChannelRegisterMeansNothingDuringStartUp() throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673, "clock.khz=0")
                .write(1, 0x05)
                .after(3);
        assertThat(List.of(fixture.read(2), fixture.read(9))).containsExactly(0, 0);
        assertThat(fixture.after(8).read(9)).isNotEqualTo(0x3F);
        assertThat(fixture.after(1).read(9)).isEqualTo(0x3F);

        assertThat(fixture.write(1, 0x04, 0, 1, 1, 0x05).after(19).read(9)).isNotEqualTo(0x3F);
        assertThat(fixture.after(1).read(9)).isEqualTo(0x3F);
    }

    @ParameterizedTest
    @ValueSource(ints = {0x00, 0x07})
    void levelZeroDisconnectsEveryChannelWithoutAFault(int register) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673).on().write(register, 0);
        fixture.bus.request("{'open':[1]}");
        assertThat(List.of(fixture.after(100).read(2), fixture.read(9))).containsExactly(0x08, 0);
    }

    @ParameterizedTest
    @CsvSource({"100,290000,390000", "400,72500,97500", "0,0,0"})
    void transfersTakeTheirTimeOnTheWire(int khz, long writeNanos, long readNanos) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673, "clock.khz=" + khz).write(0, 1);
        assertThat(fixture.lane.nanoTime()).isEqualTo(writeNanos);
        assertThat(fixture.read(0)).isEqualTo(1);
        assertThat(fixture.lane.nanoTime()).isEqualTo(writeNanos + readNanos);
        assertThat(fixture.bus.readNanos()).isEqualTo(readNanos);
    }
}
