package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Output;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.part.Part;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What the driver makes of a chip in trouble. */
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
    @CsvSource({"reset", "thermal", "overcurrent"})
    void aChipThatStopsBetweenTwoReadsHasNotLostItsChannels(String cause) throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97635).lit(128);
        fixture.bus.request("{'open':[3,7]}");
        fixture.beforeRead = register -> {
            if (register == 0x09) {
                fixture.bus.request("{'" + cause + "':true}");
            }
        };

        assertThat(fixture.health().failed()).isEqualTo(Channels.NONE);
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

    @ParameterizedTest
    @EnumSource
    void thermalShutdownBlamesNoChannelAndLeavesItsLatchUntilCleared(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part).lit(128);
        fixture.bus.request("{'thermal':true}");
        assertThat(fixture.health())
                .extracting(Health::thermalShutdown, Health::failed)
                .containsExactly(Sign.PRESENT, Channels.NONE);

        fixture.bus.request("{'thermal':false}");
        assertThat(fixture.health())
                .extracting(Health::thermalShutdown, Health::latch)
                .containsExactly(silicon.keys.contains("latched") ? Sign.PAST : Sign.ABSENT, Sign.PRESENT);

        fixture.chip.clear();
        fixture.chip.apply(fixture.on(128));
        assertThat(fixture.health().latch()).isEqualTo(Sign.ABSENT);
    }

    @ParameterizedTest
    @EnumSource
    void noticesAResetThoughItRaisesNoFlag(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part).lit(51);
        fixture.bus.request("{'reset':true}");

        assertThat(fixture.chip.poll(false)).isEqualTo(Chip.Verdict.RESET);
        assertThat(fixture.chip.poll(false)).isEqualTo(Chip.Verdict.INTACT);
        assertThat(fixture.readings).containsOnlyOnce(new Reading.Reset());
    }

    @ParameterizedTest
    @CsvSource({"'',PRESENT", "enable.gpio=sim:b:en,ABSENT"})
    void onlyCyclingEnRevivesAChipAfterAnOutputShort(String pin, Sign afterwards) throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97673, pin, "").lit(51);
        fixture.bus.request("{'overcurrent':true}");
        assertThat(fixture.health().overcurrent()).isEqualTo(Sign.PRESENT);

        fixture.bus.request("{'overcurrent':false}");
        fixture.chip.clear();
        fixture.chip.apply(fixture.on(51));

        assertThat(fixture.health().overcurrent()).isEqualTo(afterwards);
        assertThat(fixture.readings.contains(new Reading.Fresh())).isEqualTo(!pin.isEmpty());
        assertThat(fixture.history.levels()).allMatch(level -> level <= 0.2);
    }

    @Test
    void findsAGangsDeadChannelThoughItsNeighbourHidesTheStatus() throws Exception {
        DriverFixture fixture =
                silicon.fixture(Part.ISL97635, "ganged=2", "ganged=2").lit(128);
        fixture.bus.request("{'chip':1,'open':[6]}");

        assertThat(fixture.health().failed()).isEqualTo(Channels.of(6));
        fixture.bus.request("{'noisePercent':0}");
        assertThat(fixture.bus.readByte(0x2C, 0x02)).isEqualTo(0x08);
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
    void namesAStringThatFailsAfterAThermalShutdownAndSeesTheNextShutdown(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part).lit(128);
        fixture.bus.request("{'thermal':true}");
        fixture.health();
        fixture.bus.request("{'thermal':false}");
        fixture.health();
        fixture.bus.request("{'open':[3]}");
        assertThat(fixture.health().failed()).isEqualTo(Channels.of(3));

        fixture.bus.request("{'thermal':true}");
        assertThat(fixture.health().thermalShutdown()).isEqualTo(Sign.PRESENT);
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

    /** String 3 is broken, and the chip has not yet given up on it again. */
    private static DriverFixture justRetriedInVain(Part part) throws ChipException {
        DriverFixture fixture = new DriverFixture(part).lit(128);
        fixture.bus.request("{'open':[3]}");
        fixture.health();
        fixture.chip.retry(Channels.of(3), channels -> channels);
        fixture.readings.clear();
        return fixture;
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

    @Test
    void theSoftStartAfterAThermalShutdownBlamesNoSoundString() throws Exception {
        DriverFixture fixture = silicon.fixture(Part.ISL97635).lit(128);
        fixture.bus.request("{'open':[3,7]}");
        fixture.bus.request("{'thermal':true}");
        fixture.health();
        fixture.bus.request("{'thermal':false}");
        for (int poll = 0; poll < 100; poll++) {
            assertThat(fixture.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        }

        assertThat(fixture.healths()).map(Health::failed).isSubsetOf(Channels.NONE, Channels.of(3, 7));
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

    @ParameterizedTest
    @CsvSource({"false", "true"})
    void restoresOneChipOfAGangWithNoFlashBehindItsNeighboursAnswers(boolean restarted) throws Exception {
        DriverFixture fixture =
                silicon.fixture(Part.ISL97673, "ganged=2", "ganged=2").lit(51);
        fixture.bus.request("{'chip':1,'reset':true}");
        if (restarted) {
            fixture.chip = fixture.newDriver();
            fixture.chip.takeOver(fixture.plan.wired());
        }
        fixture.chip.poll(false);
        fixture.chip.apply(fixture.on(51));

        assertThat(fixture.history.levels()).allMatch(level -> level <= 0.2);
        assertThat(fixture.bus.request("{'chip':1}")).containsEntry("light", 0.2);
        assertThat(fixture.light()).isEqualTo(0.2);
    }
}
