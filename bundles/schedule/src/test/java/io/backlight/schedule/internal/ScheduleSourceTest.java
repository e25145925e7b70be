package io.backlight.schedule.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backlight.api.automation.Demand;
import io.backlight.api.automation.LevelSource;
import io.backlight.api.config.Problem;
import io.backlight.support.automation.CoverageAudit;
import io.backlight.testkit.ManualLane;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ScheduleSourceTest {
    private static final String BERLIN = "zone = Europe/Berlin";

    private final ManualLane lane = new ManualLane();
    private final List<Demand> told = new ArrayList<>();
    private Instant origin = Instant.EPOCH;
    private final InstantSource clock = () -> origin.plusNanos(lane.nanoTime());
    private ScheduleSource source;

    private void given(String... lines) {
        source = new ScheduleSource("shop", ScheduleFiles.schedule(lines), clock, ClockTrust.BY_YEAR);
    }

    private void setClock(String time) {
        origin = OffsetDateTime.parse(time).toInstant().minusNanos(lane.nanoTime());
    }

    private void run() {
        source.addListener(() -> told.add(source.demand(null)));
        new ScheduleTimer(source, lane, clock, ScheduleTimer.CLOCK_CHECK).check();
    }

    private double levelAt(String time) {
        return levelAt(time, null);
    }

    private double levelAt(String time, Demand sensor) {
        setClock(time);
        return ((Demand.Ramp) source.demand(sensor).light()).percent();
    }

    private static Demand sensor(Demand.Light light) {
        return new Demand(LevelSource.Kind.AMBIENT, light, "it is bright", null, null);
    }

    @Test
    void rulesOfTheSkippedHourComeAtItsEndInTheirOrder() {
        given(BERLIN, "rules = 01:00 -> 10; 02:45 -> 30; 02:15 -> 20; 03:10 -> 40");

        assertThat(levelAt("2027-03-28T01:59:59+01:00")).isEqualTo(10);
        assertThat(levelAt("2027-03-28T03:00+02:00")).isEqualTo(30);
        assertThat(levelAt("2027-03-28T03:50+02:00")).isEqualTo(40);
    }

    @Test
    void rulesOfTheHourThatComesTwiceCountOnce() {
        given(BERLIN, "rules = 01:00 -> 10; 02:15 -> 20; 02:45 -> 30");

        assertThat(levelAt("2027-10-31T02:20+02:00")).isEqualTo(20);
        assertThat(levelAt("2027-10-31T02:05+01:00")).isEqualTo(30);
        assertThat(levelAt("2027-10-31T02:20+01:00")).isEqualTo(30);
    }

    @Test
    void onADayWithDatedRulesOnlyThoseCount() {
        given(
                BERLIN,
                "latitude = 52.52",
                "longitude = 13.4",
                "rules = 07:30 -> 80; 23:00 -> 5; sunset+10h -> 1; 12-25 10:00 -> 50");

        assertThat(levelAt("2027-12-25T09:00+01:00")).isEqualTo(5);
        assertThat(levelAt("2027-12-25T23:30+01:00")).isEqualTo(50);
        assertThat(levelAt("2027-12-26T07:30+01:00")).isEqualTo(80);
    }

    @Test
    void ofRulesAtOneMomentThatWithTheFewerDaysWins() {
        given(
                BERLIN,
                "rule.a = Sat 07:30 -> 10",
                "rule.b = 07:30 -> 80",
                "rule.c = 2027-05-01 9:00 -> 1",
                "rule.d = 05-01 9:00 -> 2");

        assertThat(levelAt("2027-01-02T08:00+01:00")).isEqualTo(10);
        assertThat(levelAt("2027-01-03T08:00+01:00")).isEqualTo(80);
        assertThat(levelAt("2027-05-01T10:00+02:00")).isEqualTo(1);
    }

    @Test
    void aRuleHoldsForYearsAnd29FebruaryIsOnlyThatDay() {
        given("zone = UTC", "rules = 02-29 12:00 -> 29; 2029-01-01 00:00 -> 1");

        assertThat(levelAt("2031-03-01T13:00Z")).isEqualTo(1);
        assertThat(source.demand(null).nextRule()).isEqualTo("2032-02-29T12:00:00Z");
        assertThat(levelAt("2104-02-28T00:00Z")).isEqualTo(29);
        assertThat(source.demand(null).ruleSince()).isEqualTo("2096-02-29T12:00:00Z");

        given("zone = UTC", "rules = 2040-01-01 00:00 -> 1");
        assertThat(levelAt("2090-01-01T00:00Z")).isEqualTo(1);
        setClock("2027-01-01T00:00Z");
        assertThat(source.demand(null).light()).isEqualTo(Demand.NoLevel.KEEP);
        assertThat(source.demand(null).nextRule()).isEqualTo("2040-01-01T00:00:00Z");
    }

    @Test
    void aDisplayThatGoesOffEachNightIsLitAgainInPolarDay() {
        given(
                "zone = Europe/Oslo",
                "latitude = 69.65",
                "longitude = 18.96",
                "rules = sunrise -> 90; sunset -> 30; 23:00 -> off");

        assertThat(levelAt("2027-06-21T12:00+02:00")).isEqualTo(90);
        assertThat(levelAt("2027-06-21T23:30+02:00")).isZero();
        assertThat(levelAt("2027-12-21T15:00+01:00")).isEqualTo(30);
    }

    @Test
    void keepsTheLevelAndSaysSoUntilTheClockIsSet() {
        given(BERLIN, "rules = 07:30 -> 80; 23:00 -> off");
        run();
        lane.advance(Duration.ofHours(8));

        assertThat(told).singleElement().extracting(Demand::light).isEqualTo(Demand.NoLevel.KEEP);
        assertThat(source.clockProblem().orElseThrow().message()).contains("the clock is not set");

        setClock("2027-01-04T12:00+01:00");
        lane.advance(Duration.ofSeconds(1));

        assertThat(told)
                .hasSize(2)
                .last()
                .isEqualTo(new Demand(
                        LevelSource.Kind.SCHEDULE,
                        Demand.Ramp.steady(80),
                        "rule '#1' of schedule 'shop' says 80",
                        Instant.parse("2027-01-04T06:30:00Z"),
                        Instant.parse("2027-01-04T22:00:00Z")));
        assertThat(source.clockProblem()).isEmpty();
    }

    @Test
    void aSlowFadeIsAFewRampsThatJoinUp() {
        given("zone = UTC", "rules = 07:00 -> 80; 18:00 -> 40 over 10m");
        setClock("2027-01-04T17:59Z");
        run();
        lane.advance(Duration.ofHours(1));

        List<Demand.Ramp> ramps =
                told.stream().map(demand -> (Demand.Ramp) demand.light()).toList();
        assertThat(ramps).hasSize(22).endsWith(Demand.Ramp.steady(40));
        assertThat(ramps.get(1)).isEqualTo(new Demand.Ramp(80, 78, Duration.ofSeconds(30)));
        for (int i = 1; i < ramps.size(); i++) {
            assertThat(ramps.get(i).percent()).isCloseTo(ramps.get(i - 1).targetPercent(), within(0.01));
        }
    }

    @Test
    void aFadeGoesOnFromWhereOneThatItCutShortHadGot() {
        given("zone = UTC", "rules = 07:00 -> 100; 23:00 -> off over 2h; 00:00 -> 10 over 1h");

        assertThat(levelAt("2027-01-04T23:30Z")).isEqualTo(75);
        assertThat(levelAt("2027-01-05T00:30Z")).isEqualTo(30);
    }

    @Test
    void followsTheSensorOnlyUnderAnAmbientRuleAndFadesToAndFromIt() {
        given("zone = UTC", "rules = 07:00 -> 20; 12:00 -> ambient over 10m; 18:00 -> off over 10m");
        Demand bright = sensor(Demand.Ramp.steady(60));

        assertThat(levelAt("2027-01-04T11:00Z", bright)).isEqualTo(20);
        assertThat(levelAt("2027-01-04T12:05Z", bright)).isEqualTo(40);
        assertThat(levelAt("2027-01-04T18:05Z", bright)).isEqualTo(30);
        assertThat(source.demand(bright).control()).isEqualTo(LevelSource.Kind.SCHEDULE);
        assertThat(levelAt("2027-01-04T13:00Z", bright)).isEqualTo(60);
        assertThat(source.demand(bright).control()).isEqualTo(LevelSource.Kind.AMBIENT);
    }

    @Test
    void anAmbientRuleWaitsBrieflyForASensorAndThenLeavesNoDisplayDark() {
        given("zone = UTC", "rules = 07:00 -> ambient; 23:00 -> off");
        setClock("2027-01-04T12:00Z");
        run();
        lane.advance(Duration.ofSeconds(5));

        assertThat(told).map(Demand::light).containsExactly(Demand.NoLevel.PENDING, Demand.NoLevel.KEEP_LIT);
        assertThat(source.demand(sensor(Demand.NoLevel.KEEP)).light()).isEqualTo(Demand.NoLevel.KEEP_LIT);
    }

    @Test
    void reportsDisplaysThatItWasMeantForAndDoesNotSet() {
        given("groups = indoor", "rules = 07:00 -> ambient");
        LevelSource rival = new ScheduleSource(
                "hall",
                ScheduleFiles.schedule("displays = x", "groups = north", "rules = 7:00 -> 1"),
                clock,
                ClockTrust.BY_YEAR);
        Map<String, List<String>> displays = Map.of("loby", List.of("indoor"), "kiosk", List.of("indoor", "north"));

        assertThat(source.problems(new CoverageAudit(displays, List.of(source, rival))))
                .map(Problem::message)
                .satisfiesExactly(
                        text -> assertThat(text).contains("no display is named 'lobby'", "the nearest is 'loby'"),
                        text -> assertThat(text).contains("display 'kiosk' follows 'hall'"),
                        text -> assertThat(text).contains("display 'loby' has no light sensor"));
    }
}
