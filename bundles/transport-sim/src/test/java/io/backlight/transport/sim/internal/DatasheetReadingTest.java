package io.backlight.transport.sim.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.bus.Pins;
import io.backlight.api.bus.Pins.Wave;
import io.backlight.transport.sim.internal.chip.ChipModel;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each switch really makes the chip differ, or the driver's tests under it would prove nothing. */
class DatasheetReadingTest {
    @ParameterizedTest
    @CsvSource({"always,0,51", "always,4,51", "bit2,0,255", "bit2,1,255", "bit2,4,51", "on,4,255", "on,1,51", "on,5,51"
    })
    void theDutyIsTakenOnlyWhenTheReadingSaysSo(String reading, int control, int duty) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97674, "duty.write=" + reading);

        assertThat(fixture.write(0x01, control, 0x00, 51).read(0x00)).isEqualTo(duty);
    }

    @ParameterizedTest
    @CsvSource({"instant,15", "late,3"})
    void aNewChannelMayShowLate(String reading, int atOnce) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673, "channel.ok=" + reading)
                .write(0x09, 3)
                .on();

        assertThat(fixture.write(0x09, 15).read(0x09)).isEqualTo(atOnce);
        assertThat(fixture.after(20).read(0x09)).isEqualTo(15);
    }

    @ParameterizedTest
    @CsvSource({"live,0x09", "latched,0x0B"})
    void theThermalBitMayOutlastTheShutdown(String reading, int afterCooling) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97635, "thermal.bit=" + reading).on();
        fixture.bus.request("{'thermal':true}");
        fixture.bus.request("{'thermal':false}");

        assertThat(fixture.read(0x02)).isEqualTo(afterCooling);
        assertThat(fixture.write(0x01, 0x04).on().read(0x02)).isEqualTo(0x08);
    }

    @ParameterizedTest
    @CsvSource({"toggle,0,0,0", "write0,1,0,0", "write1,1,1,0"})
    void faultClearsInOneWayOnly(String reading, int afterOff, int afterZero, int afterOne) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673, "fault.clear=" + reading).on();
        fixture.bus.request("{'open':[1]}");

        assertThat(fixture.write(0x01, 0x04).read(0x02)).isEqualTo(afterOff);
        assertThat(fixture.write(0x02, 0).read(0x02)).isEqualTo(afterZero);
        assertThat(fixture.write(0x02, 1).read(0x02)).isEqualTo(afterOne);
    }

    @ParameterizedTest
    @ValueSource(strings = {"reset", "unplugged"})
    void aFastWaveDoesNotWakeAChipThatHasLostPower(String loss) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97674).on();
        Pins.Pwm enable = fixture.bus.pins().pwm("sim:b:en");
        enable.write(new Wave(1_000_000, 900_000));
        fixture.bus.request("{'" + loss + "':true}");
        fixture.bus.request("{'unplugged':false}");
        assertThatThrownBy(() -> fixture.after(100).read(0x03)).hasMessageContaining("nothing answers");

        enable.write(new Wave(20_000_000, 4_000_000));
        assertThat(fixture.after(5).read(0x03)).isEqualTo(0xC8);
    }

    @Test
    void noiseSpoilsItsShareOfReadsInEachWayAndLeavesTheChipAlone() throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673, "noise.percent=4");
        List<Integer> spoiled = new ArrayList<>();
        for (int i = 0; i < 10_000; i++) {
            spoiled.add(fixture.read(0x03));
        }
        spoiled.removeIf(id -> id == 0xC8);

        assertThat(spoiled).hasSizeBetween(340, 460).contains(0x00, 0xFF, 0xC9, 0x48);
        assertThat(fixture.look("spoiledReads")).isEqualTo((long) spoiled.size());
        fixture.bus.request("{'noisePercent':0,'spoil':{'0x03':[1,2]}}");
        assertThat(List.of(fixture.read(0x01), fixture.read(0x03), fixture.read(0x03), fixture.read(0x03)))
                .containsExactly(0, 1, 2, 0xC8);
    }

    @Test
    void anUnknownReadingIsRefusedWithTheChoices() {
        assertThatThrownBy(() -> new SimulatorFixture(ChipModel.ISL97673, "duty.write=never"))
                .hasMessageContaining("always, bit2, on");
    }
}
