package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.Output;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.part.Part;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Enabling channels, which 0x09 may show late, and a chip that ignores the mask. */
@ParameterizedClass
@EnumSource
class ChannelMaskTest {
    private static final Output TWO = new Output(true, 51, 255, Channels.first(2));
    private static final Output FOUR = new Output(true, 51, 255, Channels.first(4));

    @Parameter
    Silicon silicon;

    @ParameterizedTest
    @CsvSource({"ISL97635,1", "ISL97635A,1", "ISL97673,1", "ISL97674,1", "ISL97673,2"})
    void aChannelThatIsStartingHasNotFailed(Part part, int ganged) throws Exception {
        DriverFixture fixture =
                silicon.fixture(part, "ganged=" + ganged, "ganged=" + ganged).lit(51);
        fixture.chip.apply(TWO);
        fixture.settle();
        fixture.chip.apply(FOUR);

        assertThat(fixture.condition("lit")).isEqualTo("[0, 1, 2, 3]");
        assertThat(failuresSeenIn(fixture, 400)).isEqualTo(Channels.NONE);
    }

    @Test
    void norHasItBesideTwoThatHave() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(51);
        fixture.chip.apply(FOUR);
        fixture.bus.request("{'open':[0,1]}");
        fixture.health();
        fixture.chip.apply(fixture.on(51));

        assertThat(failuresSeenIn(fixture, 400)).isEqualTo(Channels.first(2));
    }

    @Test
    void aChannelThatWasJustEnabledIsTakenOverToo() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(51);
        fixture.chip.apply(TWO);
        fixture.settle();
        fixture.chip.step(FOUR);

        assertThat(fixture.newDriver().takeOver(FOUR.channels()).output()).isEqualTo(FOUR);
    }

    @Test
    void theStepOfASequenceDoesNotWaitForItsChannels() throws Exception {
        DriverFixture fixture =
                silicon.fixture(Part.ISL97673, "", "clock.khz=0").lit(51);
        fixture.chip.apply(TWO);
        long before = fixture.lane.nanoTime();
        fixture.chip.step(FOUR);

        assertThat(fixture.lane.nanoTime()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({
        "ISL97635,smbus,1",
        "ISL97635A,smbus,1",
        "ISL97673,smbus,1",
        "ISL97674,smbus,1",
        "ISL97635,analog,1",
        "ISL97673,external,1",
        "ISL97674,dpst,1",
        "ISL97673,smbus,2"
    })
    void switchingOnFailsIfTheMaskIsIgnored(Part part, String mode, int ganged) throws Exception {
        DriverFixture fixture = silicon.fixture(part, "mode=" + mode + " ganged=" + ganged, "ganged=" + ganged);
        fixture.chip.takeOver(fixture.plan.wired());
        fixture.ignoredRegister = 0x09;

        assertThatThrownBy(() -> fixture.chip.apply(TWO)).hasMessageContaining("did not take 0x03 in register 0x09");
    }

    @Test
    void soDoesEnablingMore() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(51);
        fixture.chip.apply(TWO);
        fixture.ignoredRegister = 0x09;

        assertThatThrownBy(() -> fixture.chip.apply(FOUR)).hasMessageContaining("did not take 0x0F in register 0x09");
    }

    @Test
    void theNextPollChecksWhatAStepLeftOpen() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(51);
        fixture.chip.apply(TWO);
        fixture.ignoredRegister = 0x09;
        fixture.chip.step(FOUR);
        fixture.settle();

        assertThat(fixture.chip.poll(false)).isEqualTo(Chip.Verdict.DRIFTED);
    }

    @Test
    void aPanelThatWasDimmedGivesNewChannelsASecond() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(255);
        fixture.chip.apply(TWO);
        fixture.chip.apply(new Output(true, 5, 255, TWO.channels()));
        fixture.ignoredRegister = 0x09;
        long before = fixture.lane.nanoTime();

        assertThatThrownBy(() -> fixture.chip.apply(new Output(true, 5, 255, FOUR.channels())))
                .hasMessageContaining("did not take");
        assertThat(Duration.ofNanos(fixture.lane.nanoTime() - before))
                .as("fake time")
                .isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    }

    @ParameterizedTest
    @CsvSource({"smbus,1", "dpst,1", "smbus,2"})
    void aChipThatTheNewChannelsResetIsRelitBeforeTheAnswer(String mode, int ganged) throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673, "mode=" + mode + " ganged=" + ganged, "ganged=" + ganged)
                .lit(51);
        fixture.chip.apply(TWO);
        fixture.beforeRead = register -> {
            if (register == 0x09) {
                fixture.beforeRead = next -> {};
                fixture.bus.request("{'reset':true}");
            }
        };
        fixture.chip.apply(FOUR);

        assertThat(fixture.light()).isEqualTo(0.2);
        assertThat(fixture.condition("lit")).isEqualTo("[0, 1, 2, 3]");
        assertThat(fixture.readings).containsOnlyOnce(new Reading.Reset());
    }

    @Test
    void anInputThatHoldsTheLightAtZeroDelaysNoLaterCommand() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97635, "mode=analog", "clock.khz=0");
        fixture.bus.request("{'analogVolts':1.21}");
        fixture.chip.takeOver(fixture.plan.wired());
        fixture.chip.apply(TWO);
        fixture.settle();
        long before = fixture.lane.nanoTime();
        fixture.chip.apply(TWO);

        assertThat(fixture.lane.nanoTime()).isEqualTo(before);
    }

    private static Channels failuresSeenIn(DriverFixture fixture, int millis) throws Exception {
        for (int poll = 0; poll < millis; poll++) {
            assertThat(fixture.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
            fixture.lane.advance(Duration.ofMillis(1));
        }
        return fixture.healths().stream().map(Health::failed).reduce(Channels.NONE, Channels::union);
    }
}
