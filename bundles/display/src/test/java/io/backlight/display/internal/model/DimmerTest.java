package io.backlight.display.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.backlight.api.chip.ChipSpec.Range;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DimmerTest {
    private static final Range ALL = new Range(0, 255);

    @ParameterizedTest
    @CsvSource({"0,0", "0.04,0.004428", "0.08,0.008856", "0.5,0.184187", "1,1"})
    void thePerceptualCurveIsCieLightness(double lightness, double luminance) {
        assertThat(DimmingCurve.PERCEPTUAL.light(lightness)).isCloseTo(luminance, within(1e-6));
        assertThat(DimmingCurve.PERCEPTUAL.brightness(luminance)).isCloseTo(lightness, within(1e-5));
    }

    @Property(seed = "1", tries = 5000)
    void combinedDimmingIsWithinOnePercentOrOneStep(
            @ForAll @IntRange(max = 47_000) int exponent, @ForAll @IntRange(min = 1, max = 255) int maxDc) {
        double brightness = 100 * Math.pow(10, -exponent / 10_000.0);
        Dimmer dimmer = new Dimmer(Dimmer.Method.COMBINED, DimmingCurve.LINEAR, ALL, new Range(0, maxDc));
        double wanted = brightness / 100 * 255 * maxDc;
        DimmingLevel level = dimmer.level(brightness, dimmer.full());

        assertThat(level.dc()).isBetween(1, maxDc);
        assertThat(level.pwm()).isBetween(1, 255);
        // Under a current limit there are fewer levels, and a step is as large as the duty.
        double step = maxDc == 255 ? 1 : level.pwm();
        assertThat((double) level.product()).isCloseTo(wanted, within(Math.max(step, wanted / 100)));
    }

    @Test
    void combinedDimmingMeetsEveryLevelAndKeepsTheCurrentFullWhereThatDoes() {
        Dimmer dimmer = new Dimmer(Dimmer.Method.COMBINED, DimmingCurve.LINEAR, ALL, ALL);
        for (double wanted = 1.3; wanted <= 65_025; wanted += 0.5) {
            DimmingLevel level = dimmer.level(wanted / 650.25, dimmer.full());
            assertThat(Math.abs(level.product() - wanted)).isLessThanOrEqualTo(Math.max(1, wanted / 100));
            if (Math.abs(Math.rint(wanted / 255) * 255 - wanted) < wanted * 0.0099) {
                assertThat(level.dc()).isEqualTo(255);
            }
        }
    }

    @Property(seed = "1")
    void aRecognisedBrightnessLeadsBackToTheSameLight(
            @ForAll Dimmer.Method method,
            @ForAll DimmingCurve curve,
            @ForAll @IntRange(min = 1, max = 100_000) int thousandths) {
        Dimmer dimmer = new Dimmer(method, curve, ALL, ALL);
        DimmingLevel set = dimmer.level(thousandths / 1000.0, dimmer.full());
        DimmingLevel found = dimmer.recognise(set.pwm(), set.dc(), dimmer.full());

        assertThat(found.brightness()).isPositive().isLessThanOrEqualTo(100);
        assertThat((double) dimmer.level(found.brightness(), found).product())
                .isCloseTo(set.product(), withinPercentage(method == Dimmer.Method.COMBINED ? 1 : 0));
    }
}
