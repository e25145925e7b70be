package io.backlight.transport.sim.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.bus.Pins;
import io.backlight.api.bus.Pins.Wave;
import io.backlight.transport.sim.internal.chip.ChipModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PinTest {
    private static final Wave QUARTER = new Wave(1_000_000, 250_000);

    @ParameterizedTest
    @CsvSource({"28,51", "29,255"})
    void enableLowForOver28MillisecondsResets(int millis, int brightness) throws Exception {
        SimulatorFixture fixture =
                new SimulatorFixture(ChipModel.ISL97635).write(0, 51).on();
        Pins.Output enable = fixture.bus.pins().output("sim:b:en");
        enable.set(false);
        fixture.after(millis);
        assertThat(fixture.history.levels()).hasSize(millis - 27);
        enable.set(true);
        assertThat(fixture.after(1).read(0)).isEqualTo(brightness);
    }

    @Test
    void theBusWorksOnlySomeTimeAfterEnableRises() throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97674, "clock.khz=0");
        Pins.Output enable = fixture.bus.pins().output("sim:b:en");
        enable.set(false);
        fixture.after(40);
        enable.set(true);
        assertThatThrownBy(() -> fixture.after(1).read(3)).hasMessageContaining("nothing answers");
        assertThat(fixture.after(1).read(3)).isEqualTo(0xC8);
    }

    @ParameterizedTest
    @CsvSource({"0,0", "3,0", "4,0.25"})
    void aStrappedChipNeedsAFirstPulseOfFourMilliseconds(int millis, double light) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673, "strapped=true");
        Pins.Pwm enable = fixture.bus.pins().pwm("sim:b:en");
        enable.write(new Wave(1_000_000, 1_000_000));
        fixture.after(millis);
        enable.write(QUARTER);
        assertThat(fixture.after(100).look("light")).isEqualTo(light);
        assertThat(enable.read()).isEqualTo(QUARTER);
        assertThatThrownBy(() -> fixture.read(3)).hasMessageContaining("nothing answers");
    }

    @Test
    void theFaultFlagStaysLowUntilEnableIsCycled() throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673, "strapped=true", "channels=0-3");
        Pins.Input flag = fixture.bus.pins().input("sim:b:fault");
        Pins.Output enable = fixture.bus.pins().output("sim:b:en");
        fixture.after(100);
        assertThat(flag.isHigh()).isTrue();
        fixture.bus.request("{'open':[1]}");
        fixture.bus.request("{'mend':[1]}");
        assertThat(flag.isHigh()).isFalse();
        enable.set(false);
        fixture.after(40);
        enable.set(true);
        assertThat(flag.isHigh()).isTrue();
    }

    @Test
    void aPinHasOneHolderAndKeepsItsLevelWhenReleased() throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673).on();
        Pins pins = fixture.bus.pins();
        Pins.Output first = pins.output("sim:b:en");
        assertThatThrownBy(() -> pins.pwm("sim:b:en")).hasMessageContaining("in use");
        first.close();
        assertThatThrownBy(() -> first.set(false)).hasMessageContaining("released");
        assertThat(pins.pwm("sim:b:en").read()).isEqualTo(Wave.LOW);
        assertThat(fixture.after(100).history.levels()).containsExactly(1.0);
        assertThatThrownBy(() -> pins.input("sim:b:fault")).hasMessageContaining("strapped = true");
        assertThatThrownBy(() -> pins.output("sim:b:enable")).hasMessageContaining("use sim:b:en");
    }
}
