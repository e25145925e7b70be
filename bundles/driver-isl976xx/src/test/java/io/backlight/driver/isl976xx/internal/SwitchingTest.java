package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Output;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.part.Part;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Lighting, dimming and taking over, on each of the four parts. */
@ParameterizedClass
@EnumSource
class SwitchingTest {
    @Parameter
    Silicon silicon;

    @ParameterizedTest
    @CsvSource({"ISL97635,smbus,0", "ISL97635A,analog,0", "ISL97673,smbus,2", "ISL97674,dpst,0", "ISL97674,dpst,4"})
    void lightsAndRestoresWithNoFlash(Part part, String mode, int controlFound) throws Exception {
        DriverFixture fixture = silicon.fixture(part, "mode=" + mode, "");
        fixture.bus.writeByte(0x2C, 0x01, controlFound);
        fixture.chip.takeOver(fixture.plan.wired());
        fixture.chip.apply(fixture.on(51));
        fixture.bus.request("{'reset':true}");
        assertThat(fixture.chip.poll(false)).isEqualTo(Chip.Verdict.RESET);
        fixture.chip.apply(fixture.on(51));
        fixture.chip.apply(fixture.on(102).switched(false));
        assertThat(fixture.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        fixture.chip.apply(fixture.on(102));

        assertThat(fixture.history.levels()).containsExactly(0.2, 0.0, 0.2, 0.0, 0.4);
    }

    @Test
    void dimsInDpstModeWithNoFlash() throws Exception {
        DriverFixture fixture = silicon.fixture(
                        Part.ISL97674, "mode=dpst enable.pwm=sim:b:en enable.duty.percent=50", "")
                .lit(255);
        fixture.chip.apply(new Output(true, 255, 51, fixture.plan.wired()));
        fixture.chip.apply(fixture.on(51));

        assertThat(fixture.history.levels()).allMatch(level -> level <= 0.1).endsWith(0.1);
        assertThat(fixture.register(0x01)).isEqualTo(0x01);
    }

    @Test
    void aCommandThatMeetsAResetChipIsNoFailure() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(51);
        fixture.bus.request("{'reset':true}");
        fixture.chip.apply(fixture.on(102));
        fixture.chip.poll(false);
        fixture.chip.apply(fixture.on(102));

        assertThat(fixture.history.levels()).containsExactly(0.0, 0.4);
        assertThat(fixture.readings).containsOnlyOnce(new Reading.Reset());
    }

    @ParameterizedTest
    @EnumSource
    void neverTouchesARegisterThatThePartLacks(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part).lit(51);
        fixture.chip.poll(true);
        fixture.chip.dump();
        fixture.chip.clear();
        fixture.chip.apply(fixture.on(9));

        assertThat(fixture.condition("strayTransfers")).isEqualTo("0");
    }

    @ParameterizedTest
    @EnumSource
    void writesNothingToADeviceWithAnotherId(Part part) {
        DriverFixture fixture = silicon.fixture(part);
        fixture.bus.request("{'chipId':18}");

        assertThatThrownBy(() -> fixture.chip.takeOver(fixture.plan.wired()))
                .hasMessageContaining("has ID 0x12")
                .satisfies(e -> assertThat(((ChipException) e).reading()).isInstanceOf(Reading.WrongChip.class));
        assertThatThrownBy(() -> fixture.chip.apply(fixture.on(51))).isInstanceOf(ChipException.class);
        assertThat(fixture.writes()).isEmpty();
    }

    @Test
    void acceptsAnyRevision() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673);
        fixture.bus.request("{'chipId':207}");

        assertThat(fixture.lit(51).light()).isEqualTo(0.2);
    }

    @ParameterizedTest
    @EnumSource
    void takesOverALitChipWithoutWriting(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part).lit(51);
        Output shown = new Output(true, 77, 200, Channels.of(0, 2));
        fixture.chip.apply(shown);
        fixture.settle();
        fixture.history.clear();

        fixture.chip = fixture.newDriver();

        assertThat(fixture.chip.takeOver(fixture.plan.wired())).isEqualTo(new Chip.Found(shown, false, false));
        assertThat(fixture.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        assertThat(fixture.writes()).isEmpty();
    }

    @Test
    void tellsAChipThatWasSwitchedOffFromOneThatLostPower() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(51);
        fixture.chip.apply(fixture.on(51).switched(false));
        assertThat(fixture.newDriver().takeOver(Channels.of(0)).fresh()).isFalse();

        fixture.bus.request("{'reset':true}");
        assertThat(fixture.newDriver().takeOver(Channels.of(0)).fresh()).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void masksUnwiredChannelsBeforeSwitchingOn(Part part) throws Exception {
        DriverFixture fixture =
                silicon.fixture(part, "channels=0-3", "channels=0-3").lit(51);

        assertThat(fixture.health().latch()).isEqualTo(Health.Sign.ABSENT);
        assertThat(fixture.register(0x02)).isEqualTo(0x08);
    }

    @ParameterizedTest
    @EnumSource
    void keepsAFailedChannelEnabledWhenOthersAreSwitched(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part).lit(51);
        fixture.bus.request("{'open':[1]}");
        fixture.chip.apply(new Output(true, 51, 255, Channels.of(0, 1, 2)));

        assertThat(fixture.writes()).containsExactly("0x09=0x07");
        assertThat(fixture.health().failed()).isEqualTo(Channels.of(1));
    }

    @ParameterizedTest
    @CsvSource({"200,10,10,200", "10,200,200,10", "1,255,2,128", "2,128,1,255", "40,40,50,50"})
    void ofTwoLevelsWritesTheOneThatLowersTheLightFirst(int pwm, int dc, int nextPwm, int nextDc) throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97674).lit(1);
        fixture.chip.apply(new Output(true, pwm, dc, fixture.plan.wired()));
        double before = fixture.light();
        fixture.history.clear();
        fixture.chip.apply(new Output(true, nextPwm, nextDc, fixture.plan.wired()));

        assertThat(fixture.history.levels()).hasSize(2).allMatch(level -> level <= Math.max(before, fixture.light()));
    }

    @ParameterizedTest
    @EnumSource
    void doesNotTrustWhatItWroteBeforeAResetInTheDark(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part, "switching.khz=600 short.threshold.volts=off", "")
                .lit(51);
        int config = fixture.register(0x08);
        fixture.chip.apply(fixture.on(51).switched(false));
        fixture.bus.request("{'reset':true}");
        fixture.history.clear();
        fixture.chip.apply(fixture.on(51));

        assertThat(fixture.history.levels()).containsExactly(0.2);
        assertThat(fixture.register(0x08)).isEqualTo(config);
        assertThat(fixture.readings).containsOnlyOnce(new Reading.Reset());
    }

    @ParameterizedTest
    @CsvSource({"0x00,7", "0x07,9", "0x08,0", "0x09,3", "0x0A,5", "0x0B,1", "0x01,3"})
    void findsAndMendsADriftedRegister(String register, int value) throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97674).lit(51);
        Object before = fixture.bus.request("{}").get("registers");
        fixture.bus.request("{'write':{'" + register + "':" + value + "}}");

        assertThat(fixture.chip.poll(true)).isEqualTo(Chip.Verdict.DRIFTED);
        fixture.chip.apply(fixture.on(51));
        fixture.settle();
        assertThat(fixture.bus.request("{}").get("registers")).isEqualTo(before);
    }

    @ParameterizedTest
    @EnumSource(names = {"ISL97635", "ISL97635A"})
    void ignoresReservedBitsAndKeepsBitThreeSet(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part, "switching.khz=600 short.threshold.volts=3.1", "");
        fixture.chip.takeOver(fixture.plan.wired());
        fixture.chip.apply(fixture.on(51));
        fixture.settle();

        assertThat(fixture.writes()).contains("0x08=0xFA");
        assertThat(fixture.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
    }

    @Test
    void failsWhereAValueDoesNotReadBack() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(51);
        fixture.bus.request("{'write':{'0x01':3}}");

        assertThatThrownBy(() -> fixture.chip.apply(fixture.on(102)))
                .hasMessageContaining("did not take 0x66 in register 0x00");
    }

    @Test
    void dumpsRegistersByFieldWithoutWriting() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97674).lit(51);

        assertThat(String.join("\n", fixture.chip.dump()))
                .contains(
                        "duty=51/255",
                        "on=true mode=smbus",
                        "switching.khz=600",
                        "running=[0, 1, 2, 3, 4, 5]",
                        "divider=16");
        assertThat(fixture.writes()).isEmpty();
    }
}
