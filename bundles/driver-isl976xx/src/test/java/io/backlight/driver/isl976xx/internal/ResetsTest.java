package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Output;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.part.Part;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A chip that loses its registers, at any moment. */
@ParameterizedClass
@EnumSource
class ResetsTest {
    @Parameter
    Silicon silicon;

    @ParameterizedTest
    @EnumSource
    void noticesAResetThoughItRaisesNoFlag(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part).lit(51);
        fixture.bus.request("{'reset':true}");

        assertThat(fixture.chip.poll(false)).isEqualTo(Chip.Verdict.RESET);
        assertThat(fixture.chip.poll(false)).isEqualTo(Chip.Verdict.INTACT);
        assertThat(fixture.readings).containsOnlyOnce(new Reading.Reset());
    }

    @Test
    void aRetryThatFindsTheChipResetRelightsIt() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(51);
        fixture.bus.request("{'reset':true}");
        fixture.chip.retry(Channels.of(3), channels -> channels);

        assertThat(fixture.history.levels()).containsExactly(0.0, 0.2);
        assertThat(fixture.readings).containsOnlyOnce(new Reading.Reset());
    }

    @ParameterizedTest
    @EnumSource
    void aChipThatResetsAsItIsLitIsNotLitAtItsResetValues(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part).lit(51);
        fixture.chip.apply(fixture.on(51).switched(false));
        fixture.readings.clear();
        fixture.beforeRead = register -> {
            if ((fixture.register(0x01) & 1) != 0) {
                fixture.beforeRead = next -> {};
                fixture.bus.request("{'reset':true}");
            }
        };
        fixture.chip.apply(fixture.on(51));

        assertThat(fixture.history.levels()).containsOnly(0.0, 0.2).endsWith(0.2);
        assertThat(fixture.readings).containsOnlyOnce(new Reading.Reset());
    }

    @Test
    void aChipThatWillNotSwitchOnIsNotSaidToHaveReset() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673);
        fixture.chip.takeOver(fixture.plan.wired());
        fixture.ignoredRegister = 0x01;

        assertThatExceptionOfType(ChipException.class)
                .isThrownBy(() -> fixture.chip.apply(fixture.on(51)))
                .withMessageContaining("did not take");
        assertThat(fixture.readings).doesNotContain(new Reading.Reset());
    }

    @Test
    void noResetDuringATakeOverPassesForTheLevelsOfALitPanel() throws Exception {
        boolean reached = true;
        for (int transfers = 0; reached; transfers++) {
            DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(51);
            Output dim = new Output(true, 51, 100, fixture.plan.wired());
            fixture.chip.apply(dim);
            fixture.resetAfter(transfers);
            Chip.Found found = fixture.newDriver().takeOver(dim.channels());
            reached = fixture.light() == 0;

            assertThat(found)
                    .as("reset after %d transfers", transfers)
                    .matches(chip -> chip.fresh() || chip.output().equals(dim));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "ISL97635,'',51,255",
        "ISL97635,'',255,255",
        "ISL97673,'',255,100",
        "ISL97673,mode=external,255,100",
        "ISL97674,mode=dpst,51,100",
        "ISL97674,phase=equal vsync.hz=60 pwm.hz=600,51,100"
    })
    void noResetDuringASwitchOnLeavesTheResetValuesLit(Part part, String keys, int pwm, int dc) throws Exception {
        boolean reached = true;
        for (int transfers = 0; reached; transfers++) {
            DriverFixture fixture = silicon.fixture(part, keys + " channels=0-3", "channels=0-3")
                    .lit(255);
            Output target = new Output(true, pwm, dc, fixture.plan.wired());
            fixture.chip.apply(target);
            fixture.settle();
            Object registers = fixture.bus.request("{}").get("registers");
            fixture.chip.apply(target.switched(false));
            fixture.history.clear();
            fixture.resetAfter(transfers);
            Throwable refusal = catchThrowable(() -> fixture.chip.apply(target));
            reached = fixture.history.transfers().size() > transfers;
            fixture.beforeTransfer = () -> {};

            if (fixture.light() == 0) {
                assertThat(fixture.chip.poll(false)).isEqualTo(Chip.Verdict.RESET);
                fixture.chip.apply(target);
            } else {
                assertThat(refusal).isNull();
            }
            fixture.health();
            assertThat(fixture.bus.request("{}").get("registers"))
                    .as("reset after %d transfers", transfers)
                    .isEqualTo(registers);
            assertThat(fixture.healths()).map(Health::latch).doesNotContain(Sign.PRESENT);
        }
    }

    @Test
    void aResetJustBeforeTheWriteThatLightsHasItsEvent() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(51);
        fixture.chip.apply(fixture.on(51).switched(false));
        fixture.beforeTransfer = () -> {
            if (fixture.writes().contains("0x09=0x3F")) {
                fixture.resetAfter(Integer.MAX_VALUE);
                fixture.bus.request("{'reset':true}");
            }
        };
        fixture.chip.apply(fixture.on(51));

        assertThat(fixture.light()).isEqualTo(0.2);
        assertThat(fixture.readings).containsOnlyOnce(new Reading.Reset());
    }

    @ParameterizedTest
    @CsvSource({"smbus", "external"})
    void aChipThatResetsWheneverItShinesIsRefusedAndToldAlsoAtFullLight(String mode) throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673, "mode=" + mode, "");
        fixture.chip.takeOver(fixture.plan.wired());
        fixture.beforeTransfer = () -> {
            if (fixture.light() > 0) {
                fixture.bus.request("{'reset':true}");
            }
        };

        assertThatThrownBy(() -> fixture.chip.apply(fixture.on(255))).isInstanceOf(ChipException.class);
        assertThat(fixture.readings).contains(new Reading.Reset());
    }

    @ParameterizedTest
    @CsvSource({
        "ISL97673,slew.percent=25,0x08,0x07",
        "ISL97674,pwm.to.dc=true,0x08,0x3F",
        "ISL97673,mode=external direct.pwm=true,0x08,0x5F",
        "ISL97674,pll=off,0x08,0x9F",
        "ISL97673,phase=equal,0x0A,0x80",
        "ISL97674,vsync.hz=60 pwm.hz=1536,0x0B,0x7F"
    })
    void eachSettingIsWrittenAndRestored(Part part, String keys, int register, int value) throws Exception {
        DriverFixture fixture = silicon.fixture(part, keys, "").lit(255);
        assertThat(fixture.register(register)).isEqualTo(value);

        fixture.bus.request("{'reset':true}");
        fixture.chip.poll(false);
        fixture.chip.apply(fixture.on(255));
        assertThat(fixture.register(register)).isEqualTo(value);
    }
}
