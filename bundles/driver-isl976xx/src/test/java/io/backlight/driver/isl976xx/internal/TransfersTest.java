package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.fault.Reading;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The very transfers, on a quiet bus and a chip that takes the plainest reading of its datasheet. */
class TransfersTest {
    @ParameterizedTest
    @EnumSource
    void switchesOnLastSoThatNothingFlashes(Part part) throws Exception {
        Bench bench = new Bench(part);
        bench.chip.takeOver(bench.plan.wired());
        bench.chip.apply(bench.on(51));

        assertThat(bench.writes()).contains("0x00=0x33").endsWith("0x01=0x05");
        assertThat(bench.history.levels()).containsExactly(0.2);
    }

    @ParameterizedTest
    @EnumSource
    void leavesExternalModeBeforeItWritesTheLevel(Part part) throws Exception {
        Bench bench = new Bench(part);
        bench.bus.writeByte(0x2C, 0x01, 0x02);
        bench.chip.takeOver(bench.plan.wired());
        bench.history.clear();
        bench.chip.apply(bench.on(51));

        assertThat(bench.writes()).startsWith("0x01=0x00").contains("0x00=0x33").endsWith("0x01=0x05");
        assertThat(bench.history.levels()).containsExactly(0.2);
    }

    @ParameterizedTest
    @EnumSource
    void dimsALitChipInTwoTransfersAndPollsItInOne(Part part) throws Exception {
        Bench bench = new Bench(part).lit(51);
        bench.chip.apply(bench.on(102));
        assertThat(bench.history.transfers())
                .map(Object::toString)
                .containsExactly("W 0x2C 0x00=0x66", "R 0x2C 0x00=0x66");

        bench.history.clear();
        bench.chip.poll(false);
        assertThat(bench.touched()).containsExactly(0x02);
    }

    @ParameterizedTest
    @EnumSource
    void aFullCheckCostsWhatTheSpecSays(Part part) throws Exception {
        Bench bench = new Bench(part).lit(51);
        assertThat(bench.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);

        ChipSpec.BusUse use = bench.plan.spec().bus();
        assertThat(bench.touched()).hasSize(use.readsPerPoll() + use.readsPerCheck());
    }

    @Test
    void ridesOutTwoBusErrorsButNotThree() throws Exception {
        Bench bench = new Bench(Part.ISL97673).lit(51);
        bench.bus.request("{'errors':2}");
        bench.chip.apply(bench.on(102));
        assertThat(bench.readings).containsExactly(new Reading.BusError(), new Reading.BusError());

        bench.bus.request("{'errors':3}");
        assertThatThrownBy(() -> bench.chip.apply(bench.on(200))).hasMessageContaining("0x2C on bus b does not answer");
        assertThat(bench.light()).isEqualTo(0.4);
    }

    @Test
    void restoresOneChipOfAGangWithoutBlinkingTheOther() throws Exception {
        Bench bench = new Bench(Part.ISL97673, "ganged=2", "ganged=2").lit(51);
        bench.bus.request("{'chip':1,'reset':true}");
        assertThat(bench.chip.poll(false)).isEqualTo(Chip.Verdict.RESET);
        bench.chip.apply(bench.on(51));

        assertThat(bench.history.lights()).allMatch(light -> light.member() == 1);
        assertThat(bench.history.levels()).containsExactly(0.0, 0.2);
    }

    @Test
    void aLastingFaultCostsOneMoreReadAPoll() throws Exception {
        Bench bench = new Bench(Part.ISL97673).lit(51);
        bench.bus.request("{'open':[3]}");
        bench.health();
        bench.history.clear();
        bench.health();

        assertThat(bench.touched()).containsExactly(0x02, 0x09);
    }

    @Test
    void switchingOffAndOnRepeatsNoRead() throws Exception {
        Bench bench = new Bench(Part.ISL97635).lit(51);
        bench.chip.apply(bench.on(51).switched(false));
        assertThat(bench.touched()).containsExactly(0x02, 0x01, 0x01);

        bench.history.clear();
        bench.chip.apply(bench.on(102));
        bench.health();
        assertThat(bench.touched()).containsExactly(3, 1, 1, 1, 8, 8, 9, 7, 7, 0, 0, 1, 1, 2);
    }

    @Test
    void theStatusIsNotWrittenToWhereSwitchingClearsIt() throws Exception {
        Bench bench = new Bench(Part.ISL97673).lit(51);
        bench.bus.request("{'open':[3]}");
        bench.chip.clear();
        bench.chip.apply(bench.on(51));

        assertThat(bench.writes()).noneMatch(write -> write.startsWith("0x02"));
    }
}
