package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Output;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Reading;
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
        Bench bench = silicon.bench(part, "mode=" + mode, "");
        bench.bus.writeByte(0x2C, 0x01, controlFound);
        bench.chip.takeOver(bench.plan.wired());
        bench.chip.apply(bench.on(51));
        bench.bus.request("{'reset':true}");
        assertThat(bench.chip.poll(false)).isEqualTo(Chip.Verdict.RESET);
        bench.chip.apply(bench.on(51));
        bench.chip.apply(bench.on(102).switched(false));
        assertThat(bench.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        bench.chip.apply(bench.on(102));

        assertThat(bench.history.levels()).containsExactly(0.2, 0.0, 0.2, 0.0, 0.4);
    }

    @Test
    void dimsInDpstModeWithNoFlash() throws Exception {
        Bench bench = silicon.bench(Part.ISL97674, "mode=dpst enable.pwm=sim:b:en enable.duty.percent=50", "")
                .lit(255);
        bench.chip.apply(new Output(true, 255, 51, bench.plan.wired()));
        bench.chip.apply(bench.on(51));

        assertThat(bench.history.levels()).allMatch(level -> level <= 0.1).endsWith(0.1);
        assertThat(bench.register(0x01)).isEqualTo(0x01);
    }

    @Test
    void aCommandThatMeetsAResetChipIsNoFailure() throws Exception {
        Bench bench = silicon.bench(Part.ISL97673).lit(51);
        bench.bus.request("{'reset':true}");
        bench.chip.apply(bench.on(102));
        bench.chip.poll(false);
        bench.chip.apply(bench.on(102));

        assertThat(bench.history.levels()).containsExactly(0.0, 0.4);
        assertThat(bench.readings).containsOnlyOnce(new Reading.Reset());
    }

    @ParameterizedTest
    @EnumSource
    void neverTouchesARegisterThatThePartLacks(Part part) throws Exception {
        Bench bench = silicon.bench(part).lit(51);
        bench.chip.poll(true);
        bench.chip.dump();
        bench.chip.clear();
        bench.chip.apply(bench.on(9));

        assertThat(bench.condition("strayTransfers")).isEqualTo("0");
    }

    @ParameterizedTest
    @EnumSource
    void writesNothingToADeviceWithAnotherId(Part part) {
        Bench bench = silicon.bench(part);
        bench.bus.request("{'chipId':18}");

        assertThatThrownBy(() -> bench.chip.takeOver(bench.plan.wired()))
                .hasMessageContaining("has ID 0x12")
                .satisfies(e -> assertThat(((ChipException) e).reading()).isInstanceOf(Reading.WrongChip.class));
        assertThatThrownBy(() -> bench.chip.apply(bench.on(51))).isInstanceOf(ChipException.class);
        assertThat(bench.writes()).isEmpty();
    }

    @Test
    void acceptsAnyRevision() throws Exception {
        Bench bench = silicon.bench(Part.ISL97673);
        bench.bus.request("{'chipId':207}");

        assertThat(bench.lit(51).light()).isEqualTo(0.2);
    }

    @ParameterizedTest
    @EnumSource
    void takesOverALitChipWithoutWriting(Part part) throws Exception {
        Bench bench = silicon.bench(part).lit(51);
        Output shown = new Output(true, 77, 200, Channels.of(0, 2));
        bench.chip.apply(shown);
        bench.settle();
        bench.history.clear();

        bench.chip = bench.plan.attach(bench);

        assertThat(bench.chip.takeOver(bench.plan.wired())).isEqualTo(new Chip.Found(shown, false, false));
        assertThat(bench.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        assertThat(bench.writes()).isEmpty();
    }

    @Test
    void tellsAChipThatWasSwitchedOffFromOneThatLostPower() throws Exception {
        Bench bench = silicon.bench(Part.ISL97673).lit(51);
        bench.chip.apply(bench.on(51).switched(false));
        assertThat(bench.plan.attach(bench).takeOver(Channels.of(0)).fresh()).isFalse();

        bench.bus.request("{'reset':true}");
        assertThat(bench.plan.attach(bench).takeOver(Channels.of(0)).fresh()).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void masksUnwiredChannelsBeforeSwitchingOn(Part part) throws Exception {
        Bench bench = silicon.bench(part, "channels=0-3", "channels=0-3").lit(51);

        assertThat(bench.health().latch()).isEqualTo(Health.Sign.ABSENT);
        assertThat(bench.register(0x02)).isEqualTo(0x08);
    }

    @ParameterizedTest
    @EnumSource
    void keepsAFailedChannelEnabledWhenOthersAreSwitched(Part part) throws Exception {
        Bench bench = silicon.bench(part).lit(51);
        bench.bus.request("{'open':[1]}");
        bench.chip.apply(new Output(true, 51, 255, Channels.of(0, 1, 2)));

        assertThat(bench.writes()).containsExactly("0x09=0x07");
        assertThat(bench.health().failed()).isEqualTo(Channels.of(1));
    }

    @ParameterizedTest
    @CsvSource({"200,10,10,200", "10,200,200,10", "1,255,2,128", "2,128,1,255", "40,40,50,50"})
    void ofTwoLevelsWritesTheOneThatLowersTheLightFirst(int pwm, int dc, int nextPwm, int nextDc) throws Exception {
        Bench bench = silicon.bench(Part.ISL97674).lit(1);
        bench.chip.apply(new Output(true, pwm, dc, bench.plan.wired()));
        double before = bench.light();
        bench.history.clear();
        bench.chip.apply(new Output(true, nextPwm, nextDc, bench.plan.wired()));

        assertThat(bench.history.levels()).hasSize(2).allMatch(level -> level <= Math.max(before, bench.light()));
    }

    @ParameterizedTest
    @EnumSource
    void doesNotTrustWhatItWroteBeforeAResetInTheDark(Part part) throws Exception {
        Bench bench = silicon.bench(part, "switching.khz=600 short.threshold.volts=off", "")
                .lit(51);
        int config = bench.register(0x08);
        bench.chip.apply(bench.on(51).switched(false));
        bench.bus.request("{'reset':true}");
        bench.history.clear();
        bench.chip.apply(bench.on(51));

        assertThat(bench.history.levels()).containsExactly(0.2);
        assertThat(bench.register(0x08)).isEqualTo(config);
        assertThat(bench.readings).containsOnlyOnce(new Reading.Reset());
    }

    @ParameterizedTest
    @CsvSource({"0x00,7", "0x07,9", "0x08,0", "0x09,3", "0x0A,5", "0x0B,1", "0x01,3"})
    void findsAndMendsADriftedRegister(String register, int value) throws Exception {
        Bench bench = silicon.bench(Part.ISL97674).lit(51);
        Object before = bench.bus.request("{}").get("registers");
        bench.bus.request("{'write':{'" + register + "':" + value + "}}");

        assertThat(bench.chip.poll(true)).isEqualTo(Chip.Verdict.DRIFTED);
        bench.chip.apply(bench.on(51));
        bench.settle();
        assertThat(bench.bus.request("{}").get("registers")).isEqualTo(before);
    }

    @ParameterizedTest
    @EnumSource(names = {"ISL97635", "ISL97635A"})
    void ignoresReservedBitsAndKeepsBitThreeSet(Part part) throws Exception {
        Bench bench = silicon.bench(part, "switching.khz=600 short.threshold.volts=3.1", "");
        bench.chip.takeOver(bench.plan.wired());
        bench.chip.apply(bench.on(51));
        bench.settle();

        assertThat(bench.writes()).contains("0x08=0xFA");
        assertThat(bench.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
    }

    @Test
    void failsWhereAValueDoesNotReadBack() throws Exception {
        Bench bench = silicon.bench(Part.ISL97673).lit(51);
        bench.bus.request("{'write':{'0x01':3}}");

        assertThatThrownBy(() -> bench.chip.apply(bench.on(102)))
                .hasMessageContaining("did not take 0x66 in register 0x00");
    }

    @Test
    void dumpsRegistersByFieldWithoutWriting() throws Exception {
        Bench bench = silicon.bench(Part.ISL97674).lit(51);

        assertThat(String.join("\n", bench.chip.dump()))
                .contains(
                        "duty=51/255",
                        "on=true mode=smbus",
                        "switching.khz=600",
                        "running=[0, 1, 2, 3, 4, 5]",
                        "divider=16");
        assertThat(bench.writes()).isEmpty();
    }
}
