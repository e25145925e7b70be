package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.part.Part;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The very transfers, on a quiet bus and a chip that takes the plainest reading of its datasheet. */
class TransfersTest {
    @ParameterizedTest
    @EnumSource
    void switchesOnLastSoThatNothingFlashes(Part part) throws Exception {
        DriverFixture fixture = new DriverFixture(part);
        fixture.chip.takeOver(fixture.plan.wired());
        fixture.chip.apply(fixture.on(51));

        assertThat(fixture.writes()).contains("0x00=0x33").endsWith("0x01=0x05");
        assertThat(fixture.history.levels()).containsExactly(0.2);
    }

    @ParameterizedTest
    @EnumSource
    void leavesExternalModeBeforeItWritesTheLevel(Part part) throws Exception {
        DriverFixture fixture = new DriverFixture(part);
        fixture.bus.writeByte(0x2C, 0x01, 0x02);
        fixture.chip.takeOver(fixture.plan.wired());
        fixture.history.clear();
        fixture.chip.apply(fixture.on(51));

        assertThat(fixture.writes())
                .startsWith("0x01=0x00")
                .contains("0x00=0x33")
                .endsWith("0x01=0x05");
        assertThat(fixture.history.levels()).containsExactly(0.2);
    }

    @ParameterizedTest
    @EnumSource
    void dimsALitChipInTwoTransfersAndPollsItInOne(Part part) throws Exception {
        DriverFixture fixture = new DriverFixture(part).lit(51);
        fixture.chip.apply(fixture.on(102));
        assertThat(fixture.history.transfers())
                .map(Object::toString)
                .containsExactly("W 0x2C 0x00=0x66", "R 0x2C 0x00=0x66");

        fixture.history.clear();
        fixture.chip.poll(false);
        assertThat(fixture.touched()).containsExactly(0x02);
    }

    @ParameterizedTest
    @EnumSource
    void aFullCheckCostsWhatTheSpecSays(Part part) throws Exception {
        DriverFixture fixture = new DriverFixture(part).lit(51);
        assertThat(fixture.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);

        ChipSpec.BusUse use = fixture.plan.spec().bus();
        assertThat(fixture.touched()).hasSize(use.readsPerPoll() + use.readsPerCheck());
    }

    @Test
    void ridesOutTwoBusErrorsButNotThree() throws Exception {
        DriverFixture fixture = new DriverFixture(Part.ISL97673).lit(51);
        fixture.bus.request("{'errors':2}");
        fixture.chip.apply(fixture.on(102));
        assertThat(fixture.readings).containsExactly(new Reading.BusError(), new Reading.BusError());

        fixture.bus.request("{'errors':3}");
        assertThatThrownBy(() -> fixture.chip.apply(fixture.on(200)))
                .hasMessageContaining("0x2C on bus b does not answer");
        assertThat(fixture.light()).isEqualTo(0.4);
    }

    @Test
    void restoresOneChipOfAGangWithoutBlinkingTheOther() throws Exception {
        DriverFixture fixture = new DriverFixture(Part.ISL97673, "ganged=2", "ganged=2").lit(51);
        fixture.bus.request("{'chip':1,'reset':true}");
        assertThat(fixture.chip.poll(false)).isEqualTo(Chip.Verdict.RESET);
        fixture.chip.apply(fixture.on(51));

        assertThat(fixture.history.lights()).allMatch(light -> light.member() == 1);
        assertThat(fixture.history.levels()).containsExactly(0.0, 0.2);
    }

    @Test
    void aLastingFaultCostsOneMoreReadAPoll() throws Exception {
        DriverFixture fixture = new DriverFixture(Part.ISL97673).lit(51);
        fixture.bus.request("{'open':[3]}");
        fixture.health();
        fixture.history.clear();
        fixture.health();

        assertThat(fixture.touched()).containsExactly(0x02, 0x09);
    }

    @Test
    void switchingOffAndOnRepeatsNoRead() throws Exception {
        DriverFixture fixture = new DriverFixture(Part.ISL97635).lit(51);
        fixture.chip.apply(fixture.on(51).switched(false));
        assertThat(fixture.touched()).containsExactly(0x02, 0x01, 0x01);

        fixture.history.clear();
        fixture.chip.apply(fixture.on(102));
        fixture.health();
        assertThat(fixture.touched()).containsExactly(3, 1, 8, 8, 7, 7, 0, 0, 9, 1, 1, 0, 2);
    }

    @Test
    void norDoesRelightingAfterAReset() throws Exception {
        DriverFixture fixture = new DriverFixture(Part.ISL97635).lit(51);
        fixture.bus.request("{'reset':true}");
        fixture.chip.poll(false);
        fixture.history.clear();
        fixture.chip.apply(fixture.on(51));

        assertThat(fixture.touched()).containsExactly(3, 8, 8, 7, 7, 0, 0, 9, 1, 1, 0);
    }

    @Test
    void theStatusIsNotWrittenToWhereSwitchingClearsIt() throws Exception {
        DriverFixture fixture = new DriverFixture(Part.ISL97673).lit(51);
        fixture.bus.request("{'open':[3]}");
        fixture.chip.clear();
        fixture.chip.apply(fixture.on(51));

        assertThat(fixture.writes()).noneMatch(write -> write.startsWith("0x02"));
    }

    @Test
    void waitingForChannelsThatShowLateIsNotTakenForNoise() throws Exception {
        for (int khz = 50; khz <= 400; khz += 10) {
            DriverFixture fixture = new DriverFixture(Part.ISL97673, "", "channel.ok=late clock.khz=" + khz);
            fixture.chip.takeOver(fixture.plan.wired());
            fixture.chip.apply(new Output(true, 51, 255, Channels.first(2)));
            fixture.settle();
            fixture.chip.apply(fixture.on(51));

            assertThat(fixture.readings).as("at %d kHz", khz).doesNotContain(new Reading.Unconfirmed());
        }
    }
}
