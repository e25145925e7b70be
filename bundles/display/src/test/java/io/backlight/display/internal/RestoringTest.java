package io.backlight.display.internal;

import static io.backlight.display.internal.DisplayFixture.command;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Channels;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Reading;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A chip that loses what it was told. */
class RestoringTest {
    @TempDir
    Path data;

    private DisplayFixture fixture;

    @BeforeEach
    void light() {
        fixture = new DisplayFixture(data, "").start("phase=equal").lit(40);
    }

    @Test
    void aResetIsReportedAndUndoneByTheNextPollWithoutAFlash() {
        Object registers = fixture.bus.request("{}").get("registers");
        fixture.bus.request("{'reset':true}");
        fixture.pass(100);
        assertThat(fixture.history.levels()).containsExactly(0.0, 0.4);

        fixture.pass(1000);
        assertThat(fixture.readings).containsOnlyOnce(new Reading.Reset());
        assertThat(fixture.bus.request("{}").get("registers")).isEqualTo(registers);
    }

    @Test
    void backsOffOnlyPastTenResetsAMinuteAndForgivesAQuietOne() {
        for (int reset = 0; reset < 10; reset++) {
            assertThat(darkMillisAfterReset()).isEqualTo(100);
        }
        assertThat(darkMillisAfterReset()).isBetween(1000, 1200);
        assertThat(darkMillisAfterReset()).isBetween(2000, 2200);

        fixture.pass(61_000);
        assertThat(darkMillisAfterReset()).isEqualTo(100);
    }

    @Test
    void aDriftedRegisterIsPutBackByTheFullCheck() {
        fixture.bus.request("{'write':{'0x00':51}}");
        fixture.pass(3000);

        assertThat(fixture.history.levels()).containsExactly(0.2, 0.4);
    }

    @Test
    void aChipThatWasUnpluggedIsRestored() {
        fixture.bus.request("{'unplugged':true}");
        fixture.pass(300);
        assertThat(fixture.state().unavailable()).contains("does not answer");

        fixture.bus.request("{'unplugged':false}");
        fixture.pass(200);
        assertThat(fixture.history.levels()).containsExactly(0.0, 0.4);
        assertThat(fixture.state().available()).isTrue();
        assertThat(fixture.readings).last().isInstanceOf(Reading.Answered.class);
    }

    @Test
    void anotherDeviceInItsPlaceIsNotWrittenTo() {
        fixture.bus.request("{'reset':true,'chipId':18}");
        fixture.pass(500);

        assertThat(fixture.send(command().brightness(5))).isInstanceOf(Outcome.Refused.class);
        assertThat(fixture.readings).isNotEmpty().allMatch(Reading.WrongChip.class::isInstance);
        assertThat(fixture.history.writes()).isEmpty();
    }

    @Test
    void readingsWaitForAWatcherAndAFaultOutlastsAnyNumberOfHarmlessOnes() {
        fixture.display().probe().watch(null);
        fixture.bus.request("{'open':[2]}");
        fixture.done(command().on(false));
        fixture.bus.request("{'mend':'all'}");
        for (int toggle = 0; toggle < 500; toggle++) {
            fixture.done(command().on(toggle % 2 == 0));
        }
        fixture.display().probe().watch(fixture.readings::add);

        assertThat(fixture.readings).hasSize(256);
        assertThat(((Reading.Answered) fixture.readings.get(0)).health().failed())
                .isEqualTo(Channels.of(2));
    }

    @ParameterizedTest
    @ValueSource(ints = {40, 100})
    void aChipThatResetsAsItIsLitIsTriedRarelyAndStaysUnavailableUntilItHolds(int brightness) {
        fixture.lit(brightness).supplyGivesOutAbove = 0;
        fixture.bus.request("{'reset':true}");
        for (int poll = 0; poll < 600; poll++) {
            fixture.pass(100);
            assertThat(fixture.state().available()).as("at poll %d", poll).isFalse();
        }
        assertThat(fixture.history.levels()).filteredOn(level -> level > 0).hasSizeBetween(10, 36);

        fixture.supplyGivesOutAbove = 1;
        fixture.pass(61_000);
        assertThat(fixture.light()).isEqualTo(brightness / 100.0);
        assertThat(fixture.state().available()).isTrue();
    }

    @Test
    void aLevelThatTheSupplyCanBearIsTakenDuringTheWait() {
        fixture.supplyGivesOutAbove = 0.3;
        fixture.bus.request("{'reset':true}");
        fixture.pass(20_000);
        assertThat(fixture.send(command())).isInstanceOf(Outcome.Refused.class);
        assertThat(fixture.state().available()).isFalse();

        fixture.done(command().brightness(20));
        fixture.pass(200);
        assertThat(fixture.light()).isEqualTo(0.2);
        assertThat(fixture.state().available()).isTrue();
    }

    @Test
    void aChipThatTookACommandInSpiteOfAResetDoesNotWait() {
        fixture.supplyGivesOutAbove = 0;
        fixture.bus.request("{'reset':true}");
        fixture.pass(20_000);
        fixture.supplyFailures = 1;

        fixture.done(command().brightness(80).holdFor(Duration.ofSeconds(1)));
        fixture.pass(1500);

        assertThat(fixture.state().until()).isNull();
        assertThat(fixture.light()).isEqualTo(0.4);
    }

    @Test
    void aShutdownThatPassedWhileTheChipWasAwayIsToldThoughTheLinkFailsAgain() {
        fixture = new DisplayFixture(data.resolve("latched"), "thermal.bit=latched")
                .start("")
                .lit(40);
        fixture.done(command().on(false).transitionSeconds(1));
        fixture.bus.request("{'silent':true,'thermal':true}");
        fixture.bus.request("{'thermal':false}");
        fixture.pass(2000);
        fixture.bus.request("{'silent':false}");
        fixture.failsAfterWrite = true;
        fixture.pass(500);

        assertThat(fixture.light()).isZero();
        assertThat(fixture.readings)
                .anyMatch(reading -> reading instanceof Reading.Answered answered
                        && answered.health().thermalShutdown() == Health.Sign.PAST);
    }

    private int darkMillisAfterReset() {
        fixture.bus.request("{'reset':true}");
        int millis = 0;
        for (; fixture.light() == 0 && millis < 100_000; millis += 100) {
            fixture.pass(100);
        }
        return millis;
    }
}
