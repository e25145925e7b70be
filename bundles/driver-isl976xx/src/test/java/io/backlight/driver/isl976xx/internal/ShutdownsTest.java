package io.backlight.driver.isl976xx.internal;

import static org.assertj.core.api.Assertions.assertThat;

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

/** A chip that stops as a whole, for heat or an overload. */
@ParameterizedClass
@EnumSource
class ShutdownsTest {
    @Parameter
    Silicon silicon;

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

    @Test
    void theFirstLookAfterATakeOverTellsOfAShutdownThatIsOver() throws Exception {
        DriverFixture fixture = takenOverAfterOverheating(255);
        fixture.chip.poll(false);

        assertThat(fixture.healths()).map(Health::thermalShutdown).containsExactly(Sign.PAST);
    }

    @Test
    void atNoCurrentItsLatchIsNoOtherFaultAndItIsToldOnceThePanelShines() throws Exception {
        DriverFixture fixture = takenOverAfterOverheating(0);
        assertThat(fixture.health().latch()).isEqualTo(Sign.UNKNOWN);

        fixture.chip.apply(fixture.on(128));
        assertThat(fixture.health().thermalShutdown()).isEqualTo(Sign.PAST);
    }

    @ParameterizedTest
    @EnumSource
    void anOverloadIsNamedAndBlamesNoChannel(Part part) throws Exception {
        DriverFixture fixture = silicon.fixture(part).lit(128);
        fixture.bus.request("{'overcurrent':true}");

        assertThat(fixture.health())
                .extracting(Health::overcurrent, Health::failed)
                .containsExactly(Sign.PRESENT, Channels.NONE);
    }

    private DriverFixture takenOverAfterOverheating(int dc) throws ChipException {
        String latched = silicon.keys.contains("latched") ? "" : "thermal.bit=latched";
        DriverFixture fixture =
                silicon.fixture(Part.ISL97673, "", latched + " clock.khz=0").lit(128);
        fixture.chip.apply(new Output(true, 128, dc, fixture.plan.wired()));
        fixture.bus.request("{'thermal':true}");
        fixture.bus.request("{'thermal':false}");
        fixture.settle();
        fixture.readings.clear();
        fixture.chip = fixture.newDriver();
        fixture.chip.takeOver(fixture.plan.wired());
        return fixture;
    }
}
