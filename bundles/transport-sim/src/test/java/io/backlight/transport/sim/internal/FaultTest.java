package io.backlight.transport.sim.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.transport.sim.internal.chip.ChipModel;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FaultTest {
    @ParameterizedTest
    @EnumSource
    void aThirdFailedStringChangesNoStatusBit(ChipModel model) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(model).on();
        fixture.bus.request("{'open':[3]}");
        assertThat(fixture.read(2)).isEqualTo(0x19);
        fixture.bus.request("{'short':[1]}");
        assertThat(fixture.read(2)).isEqualTo(0x39);
        fixture.bus.request("{'open':[0]}");
        assertThat(fixture.read(2)).isEqualTo(0x39);
        assertThat(fixture.read(9) & 0x3F).isEqualTo(0b110100);
    }

    @Test
    void aMendedStringStaysDownUntilRetriedAndFaultUntilSwitchedOff() throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673).on();
        fixture.bus.request("{'open':[3]}");
        fixture.bus.request("{'mend':'all'}");
        assertThat(fixture.write(9, 0x3F).after(100).read(9)).isEqualTo(0x37);
        assertThat(fixture.write(9, 0x37, 9, 0x3F).after(100).read(9)).isEqualTo(0x3F);
        assertThat(fixture.write(2, 0).read(2)).isEqualTo(0x09);
        assertThat(fixture.write(1, 0x04).read(2)).isZero();
        assertThat(fixture.on().read(2)).isEqualTo(0x08);
    }

    @ParameterizedTest
    @CsvSource({"ISL97635A,6", "ISL97674,30"})
    void aRetriedBadStringLooksWellUntilItsTimeOut(ChipModel model, int millis) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(model, "clock.khz=0").on();
        fixture.bus.request("{'open':[3]}");
        assertThat(fixture.write(9, 0x37, 9, 0x3F).after(millis - 1).read(9) & 0x3F)
                .isEqualTo(0x3F);
        assertThat(fixture.after(1).read(9) & 0x3F).isEqualTo(0x37);
    }

    @Test
    void unwiredChannelsLookOpenUnlessMasked() throws Exception {
        assertThat(new SimulatorFixture(ChipModel.ISL97635, "channels=0-3").on().read(2))
                .isEqualTo(0x39);
        assertThat(new SimulatorFixture(ChipModel.ISL97635, "channels=0-3")
                        .write(9, 0x0F)
                        .on()
                        .read(2))
                .isEqualTo(0x08);
    }

    @ParameterizedTest
    @CsvSource({"ISL97635,0x0D,0x08", "ISL97673,0x1C,0x08", "ISL97673,0x1D,0x19"})
    void aShortGoesUnseenWithItsThresholdOff(ChipModel model, int configuration, int status) throws Exception {
        SimulatorFixture fixture =
                new SimulatorFixture(model).write(8, configuration).on();
        fixture.bus.request("{'short':[2]}");
        assertThat(fixture.after(100).read(2)).isEqualTo(status);
    }

    @Test
    void aDarkChipShowsNoFault() throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673);
        fixture.bus.request("{'open':[3],'thermal':true,'overcurrent':true}");
        assertThat(fixture.after(100).read(2)).isZero();
    }

    @Test
    void eachThermalShutdownRestartsWithLessCurrent() throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97635).on();
        for (int trip = 0; trip < 4; trip++) {
            fixture.bus.request("{'thermal':true}");
            assertThat(fixture.read(2)).isEqualTo(0x03);
            fixture.bus.request("{'thermal':false}");
        }
        assertThat(fixture.history.levels()).containsExactly(1.0, 0.0, 0.76, 0.0, 0.53, 0.0, 0.3, 0.0, 0.3);
        assertThat(List.of(fixture.read(2), fixture.read(7))).containsExactly(0x09, 0xFF);
    }

    @ParameterizedTest
    @CsvSource({"ISL97635,0x08", "ISL97673,0x05", "ISL97674,0x05"})
    void anOutputShortStopsTheLaterPartsUntilReset(ChipModel model, int afterToggle) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(model).on();
        assertThat(fixture.bus.request("{'overcurrent':true}")).containsEntry("light", 0.0);
        assertThat(fixture.read(2)).isEqualTo(0x05);
        fixture.bus.request("{'overcurrent':false}");
        assertThat(fixture.write(1, 0x04).on().read(2)).isEqualTo(afterToggle);
        fixture.bus.request("{'reset':true}");
        assertThat(fixture.on().read(2)).isEqualTo(0x08);
    }

    @ParameterizedTest
    @CsvSource({"unplugged,255", "silent,51"})
    void onlyALossOfPowerResets(String condition, int brightness) throws Exception {
        SimulatorFixture fixture =
                new SimulatorFixture(ChipModel.ISL97674).write(0, 51).on();
        fixture.bus.request(Map.of(condition, true));
        assertThatThrownBy(() -> fixture.read(0)).hasMessageContaining("nothing answers at 0x2C");
        fixture.bus.request(Map.of(condition, false));
        assertThat(fixture.read(0)).isEqualTo(brightness);
    }

    @Test
    void busErrorsLoseThatManyTransfersAndAHungBusTimesOut() throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673, "clock.khz=0");
        fixture.bus.request("{'errors':1}");
        assertThatThrownBy(() -> fixture.write(0, 1)).hasMessageContaining("garbled");
        assertThat(fixture.read(0)).isEqualTo(0xFF);
        fixture.bus.request("{'hung':true}");
        assertThatThrownBy(() -> fixture.read(0)).hasMessageContaining("timed out");
        assertThat(fixture.lane.nanoTime()).isEqualTo(35_000_000);
        fixture.bus.request("{'hung':false,'chipId':18,'write':{'0x00':7}}");
        assertThat(List.of(fixture.read(3), fixture.read(0))).containsExactly(18, 7);
    }

    @Test
    void aHealthyChipInAGangHidesItsNeighboursStatusButNotItsChannel() throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673, "ganged=2").on();
        fixture.bus.request("{'chip':1,'open':[3]}");
        assertThat(List.of(fixture.read(2), fixture.read(9))).containsExactly(0x08, 0x37);
        assertThat(fixture.bus.request("{'chip':0}")).containsEntry("lit", List.of(0, 1, 2, 3, 4, 5));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'opne':[1] | the nearest known one is 'open'",
                "'open':[6] | is '6'; it must be a whole number from 0 to 5",
                "'open':[1.5] | whole number",
                "'open':[1e999999999] | whole number",
                "'open':3 | a list of channels",
                "'thermal':null | thermal is 'null'; it must be true or false",
                "'at':'0x70.1' | this bus has no mux",
                "'chip':1 | from 0 to 0",
                "'write':{'0x0B':1} | one that the ISL97673 has",
                "'write':{'0x00':256} | from 0 to 255",
                "'analogVolts':1 | no such input",
                "'errors':-1 | whole number"
            })
    void aBadRequestSaysWhyAndChangesNothing(String members, String reason) throws Exception {
        SimulatorFixture fixture = new SimulatorFixture(ChipModel.ISL97673).on();
        Map<String, Object> before = fixture.bus.request("{}");
        assertThatThrownBy(() -> fixture.bus.request("{'reset':true,'hung':true," + members + "}"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(reason);
        assertThat(fixture.bus.request("{}")).isEqualTo(before);
    }
}
