package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.chip.Chip;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.part.Part;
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
        DriverFixture fixture = silicon.fixture(part, "mode=external", "");
        fixture.bus.request("{'inputPercent':30}");
        fixture.chip.takeOver(fixture.plan.wired());
        fixture.chip.apply(fixture.on(255));
        fixture.settle();

        assertThat(fixture.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        assertThat(fixture.touched()).doesNotContain(0x00);
        assertThat(fixture.register(0x01)).isEqualTo(0x03);
        assertThat(fixture.light()).isCloseTo(0.3, within(0.001));
    }

    @ParameterizedTest
    @EnumSource
    void dimsByThePinWithoutEverResettingTheChip(Part part) throws Exception {
        DriverFixture fixture =
                silicon.fixture(part, "mode=external enable.pwm=sim:b:en", "").lit(128);
        int least = fixture.plan.spec().pwm().min();
        for (int pwm : new int[] {least, 255, 254, 51}) {
            fixture.chip.apply(fixture.on(pwm));
            fixture.settle();
            assertThat(fixture.light()).isCloseTo(pwm / 255.0, within(0.002));
        }
        fixture.chip.apply(fixture.on(51).switched(false));
        fixture.settle();

        assertThat(fixture.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        assertThat(fixture.readings).doesNotContain(new Reading.Reset());
    }

    @ParameterizedTest
    @EnumSource
    void dpstMultipliesTheBusLevelByThePinsDuty(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part, "mode=dpst enable.pwm=sim:b:en enable.duty.percent=60", "")
                .lit(204);

        assertThat(fixture.light()).isCloseTo(0.48, within(0.001));
        assertThat(fixture.register(0x01)).isEqualTo(0x01);
    }

    @Test
    void analogModeFollowsTheVoltage() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97635, "mode=analog analog.volts=0.31", "")
                .lit(255);
        fixture.bus.request("{'analogVolts':0.31}");

        assertThat(fixture.light()).isCloseTo(0.9, within(0.001));
        assertThat(fixture.plan.spec().details()).containsEntry("analog.percent", 90.0);
    }

    @ParameterizedTest
    @CsvSource({"enable.gpio=sim:b:en,''", "mode=external enable.pwm=sim:b:en,''", STRAPPED + ",strapped=true"})
    void takingThePinAgainLeavesALitChipAlone(String keys, String board) throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673, keys, board).lit(51);

        assertThat(fixture.newDriver().takeOver(fixture.plan.wired()))
                .isEqualTo(new Chip.Found(fixture.on(51), false, false));
        fixture.settle();
        assertThat(fixture.history.lights()).isEmpty();
    }

    @Test
    void aStrappedChipIsDimmedAndWatchedWithNoBus() throws Exception {
        DriverFixture fixture =
                silicon.fixture(Part.ISL97673, STRAPPED, "strapped=true").lit(51);
        assertThat(fixture.light()).isCloseTo(0.2, within(0.001));
        assertThat(fixture.health().latch()).isEqualTo(Health.Sign.ABSENT);

        fixture.bus.request("{'open':[1]}");
        assertThat(fixture.health().latch()).isEqualTo(Health.Sign.PRESENT);

        fixture.chip.apply(fixture.on(51).switched(false));
        fixture.settle();
        assertThat(fixture.light()).isZero();
        assertThat(fixture.history.transfers()).isEmpty();
    }
}
