package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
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
        Bench bench = silicon.bench(part, keys, "").lit(pwm);
        double light = bench.light();
        bench.bus.request("{'reset':true}");

        assertThat(bench.chip.poll(false)).isEqualTo(Chip.Verdict.RESET);
        bench.chip.apply(bench.on(pwm));
        bench.settle();
        assertThat(bench.light()).isEqualTo(light);
        assertThat(bench.history.levels()).hasSize(2);
    }

    @Test
    void itComesBackAfterALongCut() throws Exception {
        Bench bench = silicon.bench(Part.ISL97673, EXTERNAL, "").lit(51);
        bench.bus.request("{'unplugged':true}");
        failFor(bench, 600);
        bench.bus.request("{'unplugged':false}");
        bench.lane.advance(Duration.ofSeconds(4));

        assertThat(bench.chip.poll(false)).isEqualTo(Chip.Verdict.RESET);
    }

    @Test
    void aGatewayThatStartsAfterTheCutWakesItToo() throws Exception {
        Bench bench = silicon.bench(Part.ISL97674, EXTERNAL, "").lit(51);
        bench.bus.request("{'reset':true}");

        assertThat(bench.plan.attach(bench).takeOver(bench.plan.wired()).fresh())
                .isTrue();
    }

    @Test
    void aLitChipThatIsOnlyCutOffFromTheBusKeepsItsLight() throws Exception {
        Bench bench = silicon.bench(Part.ISL97673, EXTERNAL, "").lit(51);
        bench.bus.request("{'silent':true}");
        failFor(bench, 600);

        assertThat(bench.history.lights()).isEmpty();
    }

    @Test
    void aVeryDimOneRisesToFifteenPercentForAPeriodAndRarely() throws Exception {
        Bench bench = silicon.bench(Part.ISL97673, EXTERNAL, "").lit(5);
        double light = bench.light();
        bench.bus.request("{'silent':true}");
        failFor(bench, 600);

        assertThat(bench.history.levels())
                .hasSizeLessThanOrEqualTo(40)
                .allMatch(level -> level >= light && level < 0.15);
        assertThat(bench.light()).isEqualTo(light);
    }

    @Test
    void aStrappedChipIsRelitByTheNextCommand() throws Exception {
        Bench bench = silicon.bench(Part.ISL97673, "mode=pins enable.pwm=sim:b:en", "strapped=true")
                .lit(51);
        bench.bus.request("{'reset':true}");
        assertThat(bench.light()).isZero();
        bench.chip.apply(bench.on(51));
        bench.settle();

        assertThat(bench.light()).isCloseTo(0.2, within(0.001));
    }

    private static void failFor(Bench bench, int polls) {
        for (int poll = 0; poll < polls; poll++) {
            assertThatThrownBy(() -> bench.chip.poll(false)).isInstanceOf(ChipException.class);
            bench.lane.advance(Duration.ofMillis(100));
        }
    }
}
