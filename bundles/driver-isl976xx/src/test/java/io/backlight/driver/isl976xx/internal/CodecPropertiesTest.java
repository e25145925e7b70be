package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.Output;
import io.backlight.driver.isl976xx.internal.part.ConfigBits;
import io.backlight.driver.isl976xx.internal.part.Part;
import io.backlight.driver.isl976xx.internal.part.PllBits;
import io.backlight.driver.isl976xx.internal.part.Register;
import java.time.Duration;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CodecPropertiesTest {
    @Property(seed = "1")
    void configurationSurvivesEncodingAndKeepsReservedBitsAtReset(
            @ForAll Part part, @ForAll @IntRange(max = 255) int bits) {
        ConfigBits fields = ConfigBits.decode(part, bits);
        int reserved = 0xFF & ~part.definedBits(Register.CONFIG);

        assertThat(ConfigBits.decode(part, fields.encode(part))).isEqualTo(fields);
        assertThat(fields.encode(part) & reserved).isEqualTo(part.generation.configAtReset & reserved);
    }

    @Property(seed = "1")
    void thePllComesClosestOfAllDividers(
            @ForAll @IntRange(min = 10, max = 150) int vsyncHz, @ForAll @IntRange(min = 1, max = 4000) int pwmHz) {
        double best = IntStream.rangeClosed(0, PllBits.MAX_DIVIDER)
                .mapToDouble(divider -> Math.abs(PllBits.of(vsyncHz, divider).pwmHz(vsyncHz) - pwmHz))
                .min()
                .orElseThrow();
        double step = PllBits.of(vsyncHz, 0).pwmHz(vsyncHz);

        PllBits.nearest(vsyncHz, pwmHz)
                .ifPresentOrElse(
                        pll -> {
                            assertThat(Math.abs(pll.pwmHz(vsyncHz) - pwmHz)).isCloseTo(best, within(1e-9));
                            assertThat(pll.timesFour()).isEqualTo(vsyncHz < 40);
                        },
                        () -> assertThat(best).isGreaterThanOrEqualTo(step / 2 - 1e-9));
    }

    @Property(seed = "1", tries = 300)
    void anAcceptedPhaseStepFitsEveryChoiceOfChannels(
            @ForAll @IntRange(min = 1, max = 6) int wired, @ForAll @IntRange(max = 140) int step) {
        boolean accepted = ChipKeys.problems("ISL97673", "channels=0-" + (wired - 1) + " phase=" + step)
                .isEmpty();

        assertThat(accepted).isEqualTo(step <= 127 && (wired - 1) * step <= 255);
    }

    @Property(seed = "1", tries = 100)
    void anyWalkOfOutputsEndsOnTheChipWithoutOvershoot(@ForAll Part part, @ForAll long seed) throws Exception {
        Random random = new Random(seed);
        DriverFixture fixture = new DriverFixture(part).lit(1);
        for (int move = 0; move < 20; move++) {
            double before = fixture.light();
            Output target = new Output(
                    random.nextInt(4) > 0,
                    1 + random.nextInt(255),
                    1 + random.nextInt(255),
                    new Channels(1 + random.nextInt(63)));
            fixture.history.clear();
            fixture.chip.apply(target);
            fixture.lane.advance(Duration.ofMillis(random.nextLong(3) * random.nextLong(200)));

            double wanted = target.on() ? target.pwm() * target.dc() / 65025.0 : 0;
            assertThat(fixture.light()).isCloseTo(wanted, within(1e-5));
            assertThat(fixture.condition("enabled")).isEqualTo(target.channels().toString());
            assertThat(fixture.history.levels()).allMatch(level -> level <= Math.max(before, wanted) + 1e-5);
            assertThat(fixture.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        }
        assertThat(fixture.healths()).allMatch(health -> health.failed().isEmpty());
    }
}
