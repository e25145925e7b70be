package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.Channels;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.Output;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.driver.isl976xx.internal.part.Part;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Chips that share a bus, and so hide each other's answers. */
@ParameterizedClass
@EnumSource
class GangTest {
    @Parameter
    Silicon silicon;

    @Test
    void findsAGangsDeadChannelThoughItsNeighbourHidesTheStatus() throws Exception {
        DriverFixture fixture =
                silicon.fixture(Part.ISL97635, "ganged=2", "ganged=2").lit(128);
        fixture.bus.request("{'chip':1,'open':[6]}");

        assertThat(fixture.health().failed()).isEqualTo(Channels.of(6));
        fixture.bus.request("{'noisePercent':0}");
        assertThat(fixture.bus.readByte(0x2C, 0x02)).isEqualTo(0x08);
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

    @ParameterizedTest
    @CsvSource({"ISL97673,thermal", "ISL97635,thermal", "ISL97635,overcurrent"})
    void oneChipThatShutsDownIsAFaultUntilItRunsAgainAndBlamesNoString(Part part, String cause) throws Exception {
        DriverFixture fixture = silicon.fixture(part, "ganged=2", "ganged=2").lit(128);
        fixture.bus.request("{'chip':1,'" + cause + "':true}");
        assertThat(fixture.health().latch()).isEqualTo(Sign.PRESENT);

        fixture.bus.request("{'chip':1,'" + cause + "':false}");
        for (int poll = 0; poll < 100; poll++) {
            assertThat(fixture.chip.poll(true)).isEqualTo(Chip.Verdict.INTACT);
        }
        assertThat(fixture.health().latch()).isEqualTo(Sign.ABSENT);
        assertThat(fixture.healths()).map(Health::failed).containsOnly(Channels.NONE);
    }

    @Test
    void aRestartDoesNotTakeAChipThatIsStillDownForWell() throws Exception {
        DriverFixture fixture =
                silicon.fixture(Part.ISL97673, "ganged=2", "ganged=2").lit(128);
        fixture.bus.request("{'chip':1,'overcurrent':true}");
        fixture.chip = fixture.newDriver();
        fixture.chip.takeOver(fixture.plan.wired());
        fixture.chip.poll(false);
        fixture.health();

        assertThat(fixture.healths()).map(Health::latch).containsExactly(Sign.UNKNOWN, Sign.PRESENT);
    }

    @Test
    void oneChipThatResetsJustBeforeItIsLitGetsItsLevelsAgain() throws Exception {
        DriverFixture fixture =
                silicon.fixture(Part.ISL97673, "ganged=2", "ganged=2").lit(51);
        fixture.chip.apply(fixture.on(51).switched(false));
        fixture.beforeTransfer = () -> {
            if (fixture.writes().contains("0x09=0x3F")) {
                fixture.beforeTransfer = () -> {};
                fixture.bus.request("{'chip':1,'reset':true}");
            }
        };
        fixture.chip.apply(new Output(true, 51, 100, fixture.plan.wired()));

        assertThat(fixture.bus.request("{'chip':1}")).containsEntry("light", fixture.light());
    }
}
