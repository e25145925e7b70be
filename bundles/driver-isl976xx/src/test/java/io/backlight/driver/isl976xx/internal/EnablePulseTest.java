package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.bus.Pins;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.driver.isl976xx.internal.part.Part;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A chip that loses power while the gateway's PWM runs on at its EN pin. */
@ParameterizedClass
@EnumSource
class EnablePulseTest {
    private static final String EXTERNAL = "mode=external enable.pwm=sim:b:en";

    @Parameter
    Silicon silicon;

    @ParameterizedTest
    @CsvSource({
        "ISL97673," + EXTERNAL + ",3",
        "ISL97674," + EXTERNAL + " enable.pwm.hz=200,200",
        "ISL97635," + EXTERNAL + ",51",
        "ISL97674,mode=dpst enable.pwm=sim:b:en enable.duty.percent=60,51"
    })
    void itIsFoundResetAtTheNextPollAndRelitWithNoFlash(Part part, String keys, int pwm) throws Exception {
        DriverFixture fixture = silicon.fixture(part, keys, "").lit(pwm);
        double light = fixture.light();
        fixture.bus.request("{'reset':true}");

        assertThat(fixture.chip.poll(false)).isEqualTo(Chip.Verdict.RESET);
        fixture.chip.apply(fixture.on(pwm));
        fixture.settle();
        assertThat(fixture.light()).isEqualTo(light);
        assertThat(fixture.history.levels()).hasSize(2);
    }

    @Test
    void itComesBackAfterALongCut() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673, EXTERNAL, "").lit(51);
        fixture.bus.request("{'unplugged':true}");
        failFor(fixture, 600);
        fixture.bus.request("{'unplugged':false}");
        fixture.lane.advance(Duration.ofSeconds(4));

        assertThat(fixture.chip.poll(false)).isEqualTo(Chip.Verdict.RESET);
    }

    @Test
    void aGatewayThatStartsAfterTheCutWakesItToo() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97674, EXTERNAL, "").lit(51);
        fixture.bus.request("{'reset':true}");

        assertThat(fixture.newDriver().takeOver(fixture.plan.wired()).fresh()).isTrue();
    }

    @Test
    void aLitChipThatIsOnlyCutOffFromTheBusKeepsItsLight() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673, EXTERNAL, "").lit(51);
        fixture.bus.request("{'silent':true}");
        failFor(fixture, 600);

        assertThat(fixture.history.lights()).isEmpty();
    }

    @Test
    void aVeryDimOneRisesToSeventeenPercentForAPeriodAndRarely() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673, EXTERNAL, "").lit(5);
        double light = fixture.light();
        fixture.bus.request("{'silent':true}");
        failFor(fixture, 600);

        assertThat(fixture.history.levels())
                .hasSizeLessThanOrEqualTo(40)
                .allMatch(level -> level >= light && level < 0.17);
        assertThat(fixture.light()).isEqualTo(light);
    }

    @Test
    void aStrappedChipIsRelitByTheNextCommand() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673, "mode=pins enable.pwm=sim:b:en", "strapped=true")
                .lit(51);
        fixture.bus.request("{'reset':true}");
        assertThat(fixture.light()).isZero();
        fixture.chip.apply(fixture.on(51));
        fixture.settle();

        assertThat(fixture.light()).isCloseTo(0.2, within(0.001));
    }

    /** Linux takes period and duty one after the other, so any period may meet any of the high times. */
    @ParameterizedTest
    @CsvSource({"200", "1000"})
    void noPeriodIsLongEnoughToResetTheChipAndFromSeventeenPercentTheDutyStays(int hz) throws Exception {
        for (int pwm = 1; pwm < 64; pwm++) {
            DriverFixture fixture = silicon.fixture(Part.ISL97673, EXTERNAL + " enable.pwm.hz=" + hz, "")
                    .lit(pwm);
            fixture.waves.clear();
            fixture.bus.request("{'silent':true}");
            failFor(fixture, 1);

            Pins.Wave slow = fixture.waves.get(0);
            assertThat(Duration.ofNanos(slow.periodNanos())).isLessThan(Duration.ofMillis(28));
            assertThat(Duration.ofNanos(slow.highNanos())).isGreaterThan(Duration.ofMillis(4));
            assertThat((double) slow.highNanos() / slow.periodNanos())
                    .isCloseTo(Math.max(pwm / 255.0, 1 / 6.0), within(0.0001));
        }
    }

    private static void failFor(DriverFixture fixture, int polls) {
        for (int poll = 0; poll < polls; poll++) {
            assertThatThrownBy(() -> fixture.chip.poll(false)).isInstanceOf(ChipException.class);
            fixture.lane.advance(Duration.ofMillis(100));
        }
    }
}
