package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Output;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.driver.isl976xx.internal.part.Part;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What the driver makes of failed strings, and of the latch that they set. */
@ParameterizedClass
@EnumSource
class FaultsTest {
    @Parameter
    Silicon silicon;

    @ParameterizedTest
    @EnumSource
    void namesAThirdFailedChannelThoughNoStatusBitChanges(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part).lit(128);
        fixture.bus.request("{'open':[3]}");
        assertThat(fixture.health().failed()).isEqualTo(Channels.of(3));
        assertThat(fixture.register(0x02)).isEqualTo(0x19);

        fixture.bus.request("{'short':[0]}");
        assertThat(fixture.health().failed()).isEqualTo(Channels.of(0, 3));
        assertThat(fixture.register(0x02)).isEqualTo(0x39);

        fixture.bus.request("{'open':[5]}");
        assertThat(fixture.health().failed()).isEqualTo(Channels.of(0, 3, 5));
        assertThat(fixture.register(0x02)).isEqualTo(0x39);
    }

    @ParameterizedTest
    @EnumSource
    void seesNoFailureAtAnyMomentOfStartingUp(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part);
        fixture.chip.takeOver(fixture.plan.wired());
        fixture.chip.apply(fixture.on(3));
        for (int poll = 0; poll < 100; poll++) {
            assertThat(fixture.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        }

        assertThat(fixture.healths()).allMatch(health -> health.failed().isEmpty() && health.latch() != Sign.PRESENT);
    }

    @ParameterizedTest
    @CsvSource({"false,128,255", "true,0,255", "true,128,0"})
    void aDarkPanelProvesNeitherFailureNorHealth(boolean on, int pwm, int dc) throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(128);
        fixture.bus.request("{'open':[3]}");
        fixture.chip.apply(new Output(on, pwm, dc, fixture.plan.wired()));

        assertThat(fixture.health()).extracting(Health::failed, Health::working).containsOnly(Channels.NONE);
    }

    @ParameterizedTest
    @EnumSource
    void aBadStringIsNeverCalledWorkingWhileItsTimeOutRuns(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part);
        fixture.bus.request("{'open':[2]}");
        fixture.chip.takeOver(fixture.plan.wired());
        fixture.chip.apply(fixture.on(128));
        for (int poll = 0; poll < 400; poll++) {
            fixture.lane.advance(Duration.ofMillis(1));
            fixture.chip.poll(false);
        }

        assertThat(fixture.healths())
                .noneMatch(health -> health.working().contains(2))
                .map(Health::failed)
                .containsOnly(Channels.NONE, Channels.of(2));
    }

    @ParameterizedTest
    @EnumSource
    void readsTheLatchBeforeSwitchingOffErasesIt(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part).lit(128);
        fixture.bus.request("{'open':[4]}");
        fixture.chip.apply(fixture.on(128).switched(false));

        assertThat(fixture.healths().get(0).failed()).isEqualTo(Channels.of(4));
        assertThat(fixture.register(0x02)).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void doesNotRetryAChannelThatIsRunningAgain(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part).lit(128);
        fixture.chip.retry(Channels.of(3), channels -> channels);

        assertThat(fixture.history.lights()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void retriesOneChannelWhileTheOthersStayLit(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part).lit(128);
        fixture.bus.request("{'open':[3]}");
        fixture.bus.request("{'mend':[3]}");
        assertThat(fixture.health().failed()).isEqualTo(Channels.of(3));
        fixture.chip.retry(Channels.of(3), channels -> channels);

        Channels others = fixture.plan.wired().without(Channels.of(3));
        assertThat(fixture.history.lights())
                .allMatch(light -> others.without(light.lit()).isEmpty());
        assertThat(fixture.health().working()).isEqualTo(fixture.plan.wired());
    }

    @Test
    void anUnwiredChannelThatFirmwareLeftEnabledIsNoFault() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673, "channels=0-3", "channels=0-3");
        fixture.bus.writeByte(0x2C, 0x01, 0x05);
        fixture.settle();

        Chip.Found found = fixture.chip.takeOver(fixture.plan.wired());
        assertThat(found.untuned()).isTrue();
        fixture.chip.apply(found.output());

        assertThat(fixture.health())
                .extracting(Health::failed, Health::latchExplained)
                .containsExactly(Channels.NONE, true);
    }

    @ParameterizedTest
    @EnumSource
    void aThreadThatStallsAfterAReadTakesNoBrokenStringForMended(Part part) throws Exception {
        for (int read = 0; read < 16; read++) {
            DriverFixture fixture = justRetriedInVain(part);
            fixture.spoil(fixture.reads + read, 1, sent -> {
                fixture.lane.pause(Duration.ofMillis(300).toNanos());
                return sent;
            });
            fixture.chip.poll(false);

            assertThat(fixture.healths())
                    .as("stalled after read %d", read)
                    .allMatch(
                            health -> health.working().intersect(Channels.of(3)).isEmpty());
        }
    }

    @ParameterizedTest
    @EnumSource
    void aLieThatRepeatsTheStatusFromJustAfterARetryMendsNothing(Part part) throws Exception {
        DriverFixture fixture = justRetriedInVain(part);
        fixture.chip.poll(false);
        int hopeful = fixture.register(0x02);
        fixture.settle();
        fixture.spoil(fixture.reads, 1, sent -> hopeful);

        assertThat(fixture.health().working()).isEqualTo(fixture.plan.wired().without(Channels.of(3)));
    }

    @Test
    void aLieThatRepeatsTheStatusFromBeforeAClearIsNoFault() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(51);
        fixture.bus.request("{'open':[3]}");
        fixture.bus.request("{'mend':[3]}");
        fixture.chip.retry(Channels.of(3), channels -> channels);
        assertThat(fixture.health().latch()).isEqualTo(Sign.PRESENT);
        fixture.chip.clear();
        fixture.chip.apply(fixture.on(51));
        fixture.bus.request("{'spoil':{'0x02':9}}");

        assertThat(fixture.health().latch()).isEqualTo(Sign.ABSENT);
    }

    @ParameterizedTest
    @CsvSource({"false", "true"})
    void theLatchIsDownAfterOffAndOnWhoeverSwitchedOff(boolean killedMeanwhile) throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(128);
        fixture.bus.request("{'open':[3]}");
        fixture.bus.request("{'mend':[3]}");
        if (killedMeanwhile) {
            fixture.bus.writeByte(0x2C, 0x01, 0x04);
            fixture.chip = fixture.newDriver();
            fixture.chip.takeOver(fixture.plan.wired());
        } else {
            fixture.chip.apply(fixture.on(128).switched(false));
        }
        fixture.chip.apply(fixture.on(128));

        assertThat(fixture.health().latch()).isEqualTo(Sign.ABSENT);
    }

    @Test
    void aLieThatRepeatsAnEarlierFailureDoesNotNameItsString() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673).lit(51);
        fixture.bus.request("{'open':[2]}");
        fixture.health();
        fixture.bus.request("{'mend':[2]}");
        fixture.chip.retry(Channels.of(2), channels -> channels);
        fixture.health();
        fixture.bus.request("{'open':[4],'spoil':{'0x09':59}}");

        assertThat(fixture.health().failed()).isEqualTo(Channels.of(4));
    }

    /** String 3 is broken, and the chip has not yet given up on it again. */
    private DriverFixture justRetriedInVain(Part part) throws ChipException {
        DriverFixture fixture = silicon.fixture(part).lit(128);
        fixture.bus.request("{'open':[3]}");
        fixture.health();
        fixture.chip.retry(Channels.of(3), channels -> channels);
        fixture.readings.clear();
        return fixture;
    }
}
