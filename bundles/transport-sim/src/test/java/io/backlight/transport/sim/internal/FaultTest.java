package io.backlight.transport.sim.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FaultTest {
    @ParameterizedTest
    @EnumSource
    void aThirdFailedStringChangesNoStatusBit(Model model) throws Exception {
        Bench bench = new Bench(model).on();
        bench.bus.request("{'open':[3]}");
        assertThat(bench.read(2)).isEqualTo(0x19);
        bench.bus.request("{'short':[1]}");
        assertThat(bench.read(2)).isEqualTo(0x39);
        bench.bus.request("{'open':[0]}");
        assertThat(bench.read(2)).isEqualTo(0x39);
        assertThat(bench.read(9) & 0x3F).isEqualTo(0b110100);
    }

    @Test
    void aMendedStringStaysDownUntilRetriedAndFaultUntilSwitchedOff() throws Exception {
        Bench bench = new Bench(Model.ISL97673).on();
        bench.bus.request("{'open':[3]}");
        bench.bus.request("{'mend':'all'}");
        assertThat(bench.write(9, 0x3F).after(100).read(9)).isEqualTo(0x37);
        assertThat(bench.write(9, 0x37, 9, 0x3F).after(100).read(9)).isEqualTo(0x3F);
        assertThat(bench.write(2, 0).read(2)).isEqualTo(0x09);
        assertThat(bench.write(1, 0x04).read(2)).isZero();
        assertThat(bench.on().read(2)).isEqualTo(0x08);
    }

    @ParameterizedTest
    @CsvSource({"ISL97635A,6", "ISL97674,30"})
    void aRetriedBadStringLooksWellUntilItsTimeOut(Model model, int millis) throws Exception {
        Bench bench = new Bench(model, "clock.khz=0").on();
        bench.bus.request("{'open':[3]}");
        assertThat(bench.write(9, 0x37, 9, 0x3F).after(millis - 1).read(9) & 0x3F)
                .isEqualTo(0x3F);
        assertThat(bench.after(1).read(9) & 0x3F).isEqualTo(0x37);
    }

    @Test
    void unwiredChannelsLookOpenUnlessMasked() throws Exception {
        assertThat(new Bench(Model.ISL97635, "channels=0-3").on().read(2)).isEqualTo(0x39);
        assertThat(new Bench(Model.ISL97635, "channels=0-3").write(9, 0x0F).on().read(2))
                .isEqualTo(0x08);
    }

    @ParameterizedTest
    @CsvSource({"ISL97635,0x0D,0x08", "ISL97673,0x1C,0x08", "ISL97673,0x1D,0x19"})
    void aShortGoesUnseenWithItsThresholdOff(Model model, int configuration, int status) throws Exception {
        Bench bench = new Bench(model).write(8, configuration).on();
        bench.bus.request("{'short':[2]}");
        assertThat(bench.after(100).read(2)).isEqualTo(status);
    }

    @Test
    void aDarkChipShowsNoFault() throws Exception {
        Bench bench = new Bench(Model.ISL97673);
        bench.bus.request("{'open':[3],'thermal':true,'overcurrent':true}");
        assertThat(bench.after(100).read(2)).isZero();
    }

    @Test
    void eachThermalShutdownRestartsWithLessCurrent() throws Exception {
        Bench bench = new Bench(Model.ISL97635).on();
        for (int trip = 0; trip < 4; trip++) {
            bench.bus.request("{'thermal':true}");
            assertThat(bench.read(2)).isEqualTo(0x03);
            bench.bus.request("{'thermal':false}");
        }
        assertThat(bench.history.levels()).containsExactly(1.0, 0.0, 0.76, 0.0, 0.53, 0.0, 0.3, 0.0, 0.3);
        assertThat(List.of(bench.read(2), bench.read(7))).containsExactly(0x09, 0xFF);
    }

    @ParameterizedTest
    @CsvSource({"ISL97635,0x08", "ISL97673,0x05", "ISL97674,0x05"})
    void anOutputShortStopsTheLaterPartsUntilReset(Model model, int afterToggle) throws Exception {
        Bench bench = new Bench(model).on();
        assertThat(bench.bus.request("{'overcurrent':true}")).containsEntry("light", 0.0);
        assertThat(bench.read(2)).isEqualTo(0x05);
        bench.bus.request("{'overcurrent':false}");
        assertThat(bench.write(1, 0x04).on().read(2)).isEqualTo(afterToggle);
        bench.bus.request("{'reset':true}");
        assertThat(bench.on().read(2)).isEqualTo(0x08);
    }

    @ParameterizedTest
    @CsvSource({"unplugged,255", "silent,51"})
    void onlyALossOfPowerResets(String condition, int brightness) throws Exception {
        Bench bench = new Bench(Model.ISL97674).write(0, 51).on();
        bench.bus.request(Map.of(condition, true));
        assertThatThrownBy(() -> bench.read(0)).hasMessageContaining("nothing answers at 0x2C");
        bench.bus.request(Map.of(condition, false));
        assertThat(bench.read(0)).isEqualTo(brightness);
    }

    @Test
    void busErrorsLoseThatManyTransfersAndAHungBusTimesOut() throws Exception {
        Bench bench = new Bench(Model.ISL97673, "clock.khz=0");
        bench.bus.request("{'errors':1}");
        assertThatThrownBy(() -> bench.write(0, 1)).hasMessageContaining("garbled");
        assertThat(bench.read(0)).isEqualTo(0xFF);
        bench.bus.request("{'hung':true}");
        assertThatThrownBy(() -> bench.read(0)).hasMessageContaining("timed out");
        assertThat(bench.lane.nanoTime()).isEqualTo(35_000_000);
        bench.bus.request("{'hung':false,'chipId':18,'write':{'0x00':7}}");
        assertThat(List.of(bench.read(3), bench.read(0))).containsExactly(18, 7);
    }

    @Test
    void aHealthyChipInAGangHidesItsNeighboursStatusButNotItsChannel() throws Exception {
        Bench bench = new Bench(Model.ISL97673, "ganged=2").on();
        bench.bus.request("{'chip':1,'open':[3]}");
        assertThat(List.of(bench.read(2), bench.read(9))).containsExactly(0x08, 0x37);
        assertThat(bench.bus.request("{'chip':0}")).containsEntry("lit", List.of(0, 1, 2, 3, 4, 5));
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
        Bench bench = new Bench(Model.ISL97673).on();
        Map<String, Object> before = bench.bus.request("{}");
        assertThatThrownBy(() -> bench.bus.request("{'reset':true,'hung':true," + members + "}"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(reason);
        assertThat(bench.bus.request("{}")).isEqualTo(before);
    }
}
