package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backlight.driver.isl976xx.internal.part.Part;
import io.backlight.driver.isl976xx.internal.part.Register;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Settings and board values, against the datasheets' figures. */
class ChipSettingsTest {
    @ParameterizedTest
    @ValueSource(strings = {"0x2C", "0x2c", "44", "0x58", "0x59", "88"})
    void takesTheAddressInEitherForm(String address) {
        assertThat(ChipKeys.valid("ISL97673", "address=" + address).address()).isEqualTo(0x2C);
    }

    @ParameterizedTest
    @CsvSource({"ISL97673IRZ,ISL97673", "isl97635airz-tk,ISL97635A", "ISL97635IRZ-T,ISL97635", "97674,ISL97674"})
    void takesOrderCodes(String typed, Part part) {
        assertThat(ChipKeys.valid(typed, "").part()).isEqualTo(part);
    }

    @Test
    void leavesOtherFamiliesToOtherDrivers() {
        assertThat(new Isl976xxDriver().plan(ChipKeys.settings("LP8556", ""))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "ISL97635,36.6k,255,20.0",
        "ISL97635,36.6k,200,15.7",
        "ISL97635A,36.6k,200,15.7",
        "ISL97673,20.1k,200,15.7",
        "ISL97674,20.1k,200,15.7"
    })
    void estimatesTheCurrent(String chip, String rset, int dc, double milliamps) {
        assertThat(ChipKeys.valid(chip, "rset.ohms=" + rset).milliamps(dc).orElseThrow())
                .isCloseTo(milliamps, within(0.05));
    }

    @Test
    void holdsTheLimitByTheHigherOfTheTwoConstants() {
        // 15 mA is 190.8 steps of 1.58 / RSET, but only 187.3 of 410.5 / 255 / RSET.
        assertThat(ChipKeys.valid("ISL97673", "rset.ohms=20100 current.limit.ma=15")
                        .spec()
                        .dc()
                        .max())
                .isEqualTo(187);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ISL97635 | fpwm.nf=27                               | pwm.hz             | 200
            ISL97673 | fpwm.ohms=660k                           | pwm.hz             | 100.9
            ISL97674 | pll=off fpwm.ohms=660k                   | pwm.hz             | 100.9
            ISL97635 | ovp.upper.ohms=1M ovp.lower.ohms=39k     | ovp.volts          | 32.2
            ISL97673 | phase=equal                              | phase.step         | 42
            ISL97673 | phase=equal                              | phase.last.step    | 45
            ISL97674 | vsync.hz=60                              | pwm.hz             | 204
            ISL97674 | vsync.hz=60 pwm.hz=1536                  | pwm.hz             | 1536
            ISL97674 | vsync.hz=60 pwm.hz=1000                  | pwm.hz             | 996
            ISL97674 | vsync.hz=30 pwm.hz=480                   | pwm.hz             | 480
            ISL97673 | input.volts=12 string.volts=30           | boost.duty.percent | 60
            """)
    void reportsDerivedFigures(String chip, String keys, String figure, double value) {
        assertThat(((Number) ChipKeys.valid(chip, keys).spec().details().get(figure)).doubleValue())
                .isCloseTo(value, within(0.05));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ISL97635 | ''                                                           | CONFIG | 0xFF
            ISL97673 | ''                                                           | CONFIG | 0x1F
            ISL97674 | ''                                                           | PLL    | 0x10
            ISL97635 | switching.khz=600 short.threshold.volts=3.1                  | CONFIG | 0xFA
            ISL97635 | switching.khz=1200                                           | CONFIG | 0xFF
            ISL97673 | switching.khz=1200                                           | CONFIG | 0x1B
            ISL97673 | switching.khz=600 short.threshold.volts=3.6 slew.percent=100 | CONFIG | 0x1D
            ISL97673 | short.threshold.volts=5.8 slew.percent=25                    | CONFIG | 0x07
            ISL97673 | short.threshold.volts=OFF pwm.to.dc=true                     | CONFIG | 0x3C
            ISL97674 | mode=external direct.pwm=true pll=off                        | CONFIG | 0xDF
            ISL97673 | phase=equal                                                  | PHASE  | 0x80
            ISL97673 | phase=51                                                     | PHASE  | 0x33
            ISL97673 | phase=127 channels=0-2                                       | PHASE  | 0x7F
            ISL97674 | vsync.hz=60 pwm.hz=1536                                      | PLL    | 0x7F
            ISL97674 | vsync.hz=30 pwm.hz=480                                       | PLL    | 0x93
            """)
    void encodesSettings(String chip, String keys, Register register, String value) {
        assertThat(ChipKeys.valid(chip, keys).tuning().registers()).containsEntry(register, Integer.decode(value));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ISL97635  | slew.percent=50                                       | slew.percent          | ISL97673, ISL97674
            ISL97635A | phase=equal                                           | phase                 | no such setting
            ISL97673  | vsync.hz=60                                           | vsync.hz              | parts that have it: ISL97674
            ISL97673  | mode=analog                                           | mode                  | smbus, external, dpst, pins
            ISL97674  | mode=pins enable.pwm=p                                | mode                  | smbus, external, dpst on
            ISL97635A | channels=0-7                                          | channels              | 0 to 5
            ISL97635  | short.threshold.volts=3.6                             | short.threshold.volts | 3.1, 8 or off
            ISL97673  | switching.khz=900                                     | switching.khz         | 600, 1200
            ISL97673  | phase=52                                              | phase                 | 0 to 51
            ISL97674  | vsync.hz=151                                          | vsync.hz              | 10 to 150
            ISL97674  | vsync.hz=60 pwm.hz=2000                               | pwm.hz                | 12 to 1536
            ISL97674  | pwm.hz=200                                            | pwm.hz                | give vsync.hz
            ISL97673  | address=58                                            | address               | ambiguous
            ISL97635  | rset.ohms=20k                                         | rset.ohms             | 35 mA
            ISL97673  | rset.ohms=10.1k                                       | rset.ohms             | 40 mA
            ISL97673  | current.limit.ma=10                                   | current.limit.ma      | needs rset.ohms
            ISL97635  | input.volts=5                                         | input.volts           | 6 to 24
            ISL97635  | input.volts=6 string.volts=34                         | string.volts          | at most 33.33
            ISL97635  | ovp.upper.ohms=1M ovp.lower.ohms=30k                  | ovp.upper.ohms        | 34.5 V
            ISL97673  | mode=external enable.pwm=p enable.pwm.hz=100          | enable.pwm.hz         | 200 to 30000
            ISL97635  | mode=dpst enable.pwm=p fpwm.nf=10                     | enable.pwm.hz         | 2700 to 20000
            ISL97635  | mode=dpst fpwm.nf=100                                 | fpwm.nf               | 100 Hz to 2 kHz
            ISL97635  | mode=dpst enable.pwm=p enable.duty.percent=0          | enable.duty.percent   | 1 to 99.5
            ISL97673  | direct.pwm=true                                       | direct.pwm            | mode = external
            ISL97673  | enable.pwm=p                                          | enable.pwm            | needs mode external
            ISL97673  | mode=pins                                             | enable.pwm            | is missing
            ISL97673  | mode=pins enable.pwm=p phase=equal                    | phase                 | needs a bus
            """)
    void refusesByNameWithTheLegalValues(String chip, String keys, String key, String words) {
        assertThat(ChipKeys.problems(chip, keys)).singleElement().satisfies(problem -> {
            assertThat(problem.key()).isEqualTo(key);
            assertThat(problem.message()).contains(words);
        });
    }

    @ParameterizedTest
    @CsvSource({"ISL97635,1000,3", "ISL97635,20000,26", "ISL97673,1000,1"})
    void keepsThePinsDutyAboveTheLeastThatTheChipFollows(String chip, int hz, int least) {
        assertThat(ChipKeys.valid(chip, "mode=external enable.pwm=p enable.pwm.hz=" + hz)
                        .spec()
                        .pwm()
                        .min())
                .isEqualTo(least);
    }
}
