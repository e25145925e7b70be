package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.chip.Chip;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Reading;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The modes in which the duty comes, in part or whole, from the EN/PWM pin. */
@ParameterizedClass
@EnumSource
class ModesTest {
    @Parameter
    Silicon silicon;

    private static final String STRAPPED = "mode=pins enable.pwm=sim:b:en fault.gpio=sim:b:fault";

    @ParameterizedTest
    @EnumSource
    void externalModeNeitherWritesNorChecksTheDutyRegister(Part part) throws Exception {
        Bench bench = silicon.bench(part, "mode=external", "");
        bench.bus.request("{'inputPercent':30}");
        bench.chip.takeOver(bench.plan.wired());
        bench.chip.apply(bench.on(255));
        bench.settle();

        assertThat(bench.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        assertThat(bench.touched()).doesNotContain(0x00);
        assertThat(bench.register(0x01)).isEqualTo(0x03);
        assertThat(bench.light()).isCloseTo(0.3, within(0.001));
    }

    @ParameterizedTest
    @EnumSource
    void dimsByThePinWithoutEverResettingTheChip(Part part) throws Exception {
        Bench bench =
                silicon.bench(part, "mode=external enable.pwm=sim:b:en", "").lit(128);
        int least = bench.plan.spec().pwm().min();
        for (int pwm : new int[] {least, 255, 254, 51}) {
            bench.chip.apply(bench.on(pwm));
            bench.settle();
            assertThat(bench.light()).isCloseTo(pwm / 255.0, within(0.002));
        }
        bench.chip.apply(bench.on(51).switched(false));
        bench.settle();

        assertThat(bench.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        assertThat(bench.readings).doesNotContain(new Reading.Reset());
    }

    @ParameterizedTest
    @EnumSource
    void dpstMultipliesTheBusLevelByThePinsDuty(Part part) throws Exception {
        Bench bench = silicon.bench(part, "mode=dpst enable.pwm=sim:b:en enable.duty.percent=60", "")
                .lit(204);

        assertThat(bench.light()).isCloseTo(0.48, within(0.001));
        assertThat(bench.register(0x01)).isEqualTo(0x01);
    }

    @Test
    void analogModeFollowsTheVoltage() throws Exception {
        Bench bench = silicon.bench(Part.ISL97635, "mode=analog analog.volts=0.31", "")
                .lit(255);
        bench.bus.request("{'analogVolts':0.31}");

        assertThat(bench.light()).isCloseTo(0.9, within(0.001));
        assertThat(bench.plan.spec().details()).containsEntry("analog.percent", 90.0);
    }

    @ParameterizedTest
    @CsvSource({"enable.gpio=sim:b:en,''", "mode=external enable.pwm=sim:b:en,''", STRAPPED + ",strapped=true"})
    void takingThePinAgainLeavesALitChipAlone(String keys, String board) throws Exception {
        Bench bench = silicon.bench(Part.ISL97673, keys, board).lit(51);

        assertThat(bench.plan.attach(bench).takeOver(bench.plan.wired()))
                .isEqualTo(new Chip.Found(bench.on(51), false, false));
        bench.settle();
        assertThat(bench.history.lights()).isEmpty();
    }

    @Test
    void aStrappedChipIsDimmedAndWatchedWithNoBus() throws Exception {
        Bench bench = silicon.bench(Part.ISL97673, STRAPPED, "strapped=true").lit(51);
        assertThat(bench.light()).isCloseTo(0.2, within(0.001));
        assertThat(bench.health().latch()).isEqualTo(Health.Sign.ABSENT);

        bench.bus.request("{'open':[1]}");
        assertThat(bench.health().latch()).isEqualTo(Health.Sign.PRESENT);

        bench.chip.apply(bench.on(51).switched(false));
        bench.settle();
        assertThat(bench.light()).isZero();
        assertThat(bench.history.transfers()).isEmpty();
    }
}
