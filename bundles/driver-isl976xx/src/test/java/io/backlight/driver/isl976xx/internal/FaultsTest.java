package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.Output;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.api.fault.Reading;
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
        Bench bench = silicon.bench(part).lit(128);
        bench.bus.request("{'open':[3]}");
        assertThat(bench.health().failed()).isEqualTo(Channels.of(3));
        assertThat(bench.register(0x02)).isEqualTo(0x19);

        bench.bus.request("{'short':[0]}");
        assertThat(bench.health().failed()).isEqualTo(Channels.of(0, 3));
        assertThat(bench.register(0x02)).isEqualTo(0x39);

        bench.bus.request("{'open':[5]}");
        assertThat(bench.health().failed()).isEqualTo(Channels.of(0, 3, 5));
        assertThat(bench.register(0x02)).isEqualTo(0x39);
    }

    @ParameterizedTest
    @CsvSource({"reset", "thermal", "overcurrent"})
    void aChipThatStopsBetweenTwoReadsHasNotLostItsChannels(String cause) throws Exception {
        Bench bench = silicon.bench(Part.ISL97635).lit(128);
        bench.bus.request("{'open':[3,7]}");
        bench.beforeRead = register -> {
            if (register == 0x09) {
                bench.bus.request("{'" + cause + "':true}");
            }
        };

        assertThat(bench.health().failed()).isEqualTo(Channels.NONE);
    }

    @ParameterizedTest
    @EnumSource
    void seesNoFailureAtAnyMomentOfStartingUp(Part part) throws Exception {
        Bench bench = silicon.bench(part);
        bench.chip.takeOver(bench.plan.wired());
        bench.chip.apply(bench.on(3));
        for (int poll = 0; poll < 100; poll++) {
            assertThat(bench.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        }

        assertThat(bench.healths()).allMatch(health -> health.failed().isEmpty() && health.latch() != Sign.PRESENT);
    }

    @ParameterizedTest
    @CsvSource({"false,128,255", "true,0,255", "true,128,0"})
    void aDarkPanelProvesNeitherFailureNorHealth(boolean on, int pwm, int dc) throws Exception {
        Bench bench = silicon.bench(Part.ISL97673).lit(128);
        bench.bus.request("{'open':[3]}");
        bench.chip.apply(new Output(on, pwm, dc, bench.plan.wired()));

        assertThat(bench.health()).extracting(Health::failed, Health::working).containsOnly(Channels.NONE);
    }

    @ParameterizedTest
    @EnumSource
    void aBadStringIsNeverCalledWorkingWhileItsTimeOutRuns(Part part) throws Exception {
        Bench bench = silicon.bench(part);
        bench.bus.request("{'open':[2]}");
        bench.chip.takeOver(bench.plan.wired());
        bench.chip.apply(bench.on(128));
        for (int poll = 0; poll < 400; poll++) {
            bench.lane.advance(Duration.ofMillis(1));
            bench.chip.poll(false);
        }

        assertThat(bench.healths())
                .noneMatch(health -> health.working().contains(2))
                .map(Health::failed)
                .containsOnly(Channels.NONE, Channels.of(2));
    }

    @ParameterizedTest
    @EnumSource
    void readsTheLatchBeforeSwitchingOffErasesIt(Part part) throws Exception {
        Bench bench = silicon.bench(part).lit(128);
        bench.bus.request("{'open':[4]}");
        bench.chip.apply(bench.on(128).switched(false));

        assertThat(bench.healths().get(0).failed()).isEqualTo(Channels.of(4));
        assertThat(bench.register(0x02)).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void doesNotRetryAChannelThatIsRunningAgain(Part part) throws Exception {
        Bench bench = silicon.bench(part).lit(128);
        bench.chip.retry(Channels.of(3), channels -> channels);

        assertThat(bench.history.lights()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void retriesOneChannelWhileTheOthersStayLit(Part part) throws Exception {
        Bench bench = silicon.bench(part).lit(128);
        bench.bus.request("{'open':[3]}");
        bench.bus.request("{'mend':[3]}");
        assertThat(bench.health().failed()).isEqualTo(Channels.of(3));
        bench.chip.retry(Channels.of(3), channels -> channels);

        Channels others = bench.plan.wired().without(Channels.of(3));
        assertThat(bench.history.lights())
                .allMatch(light -> others.without(light.lit()).isEmpty());
        assertThat(bench.health().working()).isEqualTo(bench.plan.wired());
    }

    @ParameterizedTest
    @EnumSource
    void thermalShutdownBlamesNoChannelAndLeavesItsLatchUntilCleared(Part part) throws Exception {
        Bench bench = silicon.bench(part).lit(128);
        bench.bus.request("{'thermal':true}");
        assertThat(bench.health())
                .extracting(Health::thermalShutdown, Health::failed)
                .containsExactly(Sign.PRESENT, Channels.NONE);

        bench.bus.request("{'thermal':false}");
        assertThat(bench.health())
                .extracting(Health::thermalShutdown, Health::latch)
                .containsExactly(silicon.keys.contains("latched") ? Sign.PAST : Sign.ABSENT, Sign.PRESENT);

        bench.chip.clear();
        bench.chip.apply(bench.on(128));
        assertThat(bench.health().latch()).isEqualTo(Sign.ABSENT);
    }

    @ParameterizedTest
    @EnumSource
    void noticesAResetThoughItRaisesNoFlag(Part part) throws Exception {
        Bench bench = silicon.bench(part).lit(51);
        bench.bus.request("{'reset':true}");

        assertThat(bench.chip.poll(false)).isEqualTo(Chip.Verdict.RESET);
        assertThat(bench.chip.poll(false)).isEqualTo(Chip.Verdict.INTACT);
        assertThat(bench.readings).containsOnlyOnce(new Reading.Reset());
    }

    @ParameterizedTest
    @CsvSource({"'',PRESENT", "enable.gpio=sim:b:en,ABSENT"})
    void onlyCyclingEnRevivesAChipAfterAnOutputShort(String pin, Sign afterwards) throws Exception {
        Bench bench = silicon.bench(Part.ISL97673, pin, "").lit(51);
        bench.bus.request("{'overcurrent':true}");
        assertThat(bench.health().overcurrent()).isEqualTo(Sign.PRESENT);

        bench.bus.request("{'overcurrent':false}");
        bench.chip.clear();
        bench.chip.apply(bench.on(51));

        assertThat(bench.health().overcurrent()).isEqualTo(afterwards);
        assertThat(bench.history.levels()).allMatch(level -> level <= 0.2);
    }

    @Test
    void findsAGangsDeadChannelThoughItsNeighbourHidesTheStatus() throws Exception {
        Bench bench = silicon.bench(Part.ISL97635, "ganged=2", "ganged=2").lit(128);
        bench.bus.request("{'chip':1,'open':[6]}");

        assertThat(bench.health().failed()).isEqualTo(Channels.of(6));
        bench.bus.request("{'noisePercent':0}");
        assertThat(bench.bus.readByte(0x2C, 0x02)).isEqualTo(0x08);
    }

    @Test
    void anUnwiredChannelThatFirmwareLeftEnabledIsNoFault() throws Exception {
        Bench bench = silicon.bench(Part.ISL97673, "channels=0-3", "channels=0-3");
        bench.bus.writeByte(0x2C, 0x01, 0x05);
        bench.settle();

        Chip.Found found = bench.chip.takeOver(bench.plan.wired());
        assertThat(found.untuned()).isTrue();
        bench.chip.apply(found.output());

        assertThat(bench.health())
                .extracting(Health::failed, Health::latchExplained)
                .containsExactly(Channels.NONE, true);
    }

    @ParameterizedTest
    @EnumSource
    void namesAStringThatFailsAfterAThermalShutdownAndSeesTheNextShutdown(Part part) throws Exception {
        Bench bench = silicon.bench(part).lit(128);
        bench.bus.request("{'thermal':true}");
        bench.health();
        bench.bus.request("{'thermal':false}");
        bench.health();
        bench.bus.request("{'open':[3]}");
        assertThat(bench.health().failed()).isEqualTo(Channels.of(3));

        bench.bus.request("{'thermal':true}");
        assertThat(bench.health().thermalShutdown()).isEqualTo(Sign.PRESENT);
    }

    @Test
    void theSoftStartAfterAThermalShutdownBlamesNoSoundString() throws Exception {
        Bench bench = silicon.bench(Part.ISL97635).lit(128);
        bench.bus.request("{'open':[3,7]}");
        bench.bus.request("{'thermal':true}");
        bench.health();
        bench.bus.request("{'thermal':false}");
        for (int poll = 0; poll < 100; poll++) {
            assertThat(bench.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        }

        assertThat(bench.healths()).map(Health::failed).isSubsetOf(Channels.NONE, Channels.of(3, 7));
    }

    @ParameterizedTest
    @CsvSource({"false", "true"})
    void theLatchIsDownAfterOffAndOnWhoeverSwitchedOff(boolean killedMeanwhile) throws Exception {
        Bench bench = silicon.bench(Part.ISL97673).lit(128);
        bench.bus.request("{'open':[3]}");
        bench.bus.request("{'mend':[3]}");
        if (killedMeanwhile) {
            bench.bus.writeByte(0x2C, 0x01, 0x04);
            bench.chip = bench.plan.attach(bench);
            bench.chip.takeOver(bench.plan.wired());
        } else {
            bench.chip.apply(bench.on(128).switched(false));
        }
        bench.chip.apply(bench.on(128));

        assertThat(bench.health().latch()).isEqualTo(Sign.ABSENT);
    }

    @ParameterizedTest
    @CsvSource({"false", "true"})
    void restoresOneChipOfAGangWithNoFlashBehindItsNeighboursAnswers(boolean restarted) throws Exception {
        Bench bench = silicon.bench(Part.ISL97673, "ganged=2", "ganged=2").lit(51);
        bench.bus.request("{'chip':1,'reset':true}");
        if (restarted) {
            bench.chip = bench.plan.attach(bench);
            bench.chip.takeOver(bench.plan.wired());
        }
        bench.chip.poll(false);
        bench.chip.apply(bench.on(51));

        assertThat(bench.history.levels()).allMatch(level -> level <= 0.2);
        assertThat(bench.bus.request("{'chip':1}")).containsEntry("light", 0.2);
        assertThat(bench.light()).isEqualTo(0.2);
    }
}
