package io.backlight.schedule.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.automation.Demand;
import io.backlight.api.automation.LevelSource;
import io.backlight.schedule.internal.timeline.Schedule;
import io.backlight.testkit.ManualLane;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A leap year on fake time, with restarts and jumps of the clock. The light is what a display would make of the demands
 * that it was told of, so a change that is not announced counts as a wrong level.
 */
class SimulatedYearTest {
    private static final Instant START = Instant.parse("2028-01-01T00:00:00Z");
    private static final int YEAR_MINUTES = 366 * 24 * 60;
    private static final int MARGIN_MINUTES = 10 * 24 * 60;
    private static final Duration CLOCK_CHECK = Duration.ofHours(1);
    private static final double SENSOR_PERCENT = 63;
    private static final double TOLERANCE = 0.02;

    /** The two formulas for the sun differ by seconds, and the naive one looks only once a minute. */
    private static final int SUN_SLACK_SECONDS = 120;

    private static final List<NaiveSchedule.Line> BY_CLOCK = List.of(
            line("02:10 -> 7", date -> true, LocalTime.of(2, 10), 7, 0),
            line("2:40 am -> 12 over 45m", date -> true, LocalTime.of(2, 40), 12, 45),
            line("03:05 -> 3", date -> true, LocalTime.of(3, 5), 3, 0),
            line("Mon-Sat 07:30 -> 80", date -> date.getDayOfWeek().getValue() <= 6, LocalTime.of(7, 30), 80, 0),
            line(
                    "Sun 12:00 -> ambient over 20m",
                    date -> date.getDayOfWeek().getValue() == 7,
                    LocalTime.NOON,
                    NaiveSchedule.SENSOR,
                    20),
            line(
                    "Fri-Mon 9:15 pm -> 55% over 2h",
                    date -> date.getDayOfWeek().getValue() % 7 <= 1
                            || date.getDayOfWeek().getValue() >= 5,
                    LocalTime.of(21, 15),
                    55,
                    120),
            line("23:00 -> off over 90m", date -> true, LocalTime.of(23, 0), 0, 90),
            dated(
                    "12-24..01-02 00:00 -> 1",
                    date -> date.getDayOfYear() <= 2 || (date.getMonthValue() == 12 && date.getDayOfMonth() >= 24),
                    LocalTime.MIDNIGHT,
                    1),
            dated(
                    "02-29 10:00 -> 29",
                    date -> date.getMonthValue() == 2 && date.getDayOfMonth() == 29,
                    LocalTime.of(10, 0),
                    29),
            dated("2028-08-14 16:00 -> 99", LocalDate.of(2028, 8, 14)::equals, LocalTime.of(16, 0), 99));

    private static final List<NaiveSchedule.Line> BY_SUN = List.of(
            line("dawn -> 35", date -> true, new NaiveSchedule.Crossing(-6, true, 0), 35, 0),
            line("sunrise+10m -> 100", date -> true, new NaiveSchedule.Crossing(-0.833, true, 10), 100, 0),
            line("sunset-30m -> 40 over 10m", date -> true, new NaiveSchedule.Crossing(-0.833, false, -30), 40, 10),
            line("dusk+5m -> 20", date -> true, new NaiveSchedule.Crossing(-6, false, 5), 20, 0),
            line("04:00 -> off", date -> true, LocalTime.of(4, 0), 0, 0));

    private final Random random = new Random(2028);
    private ManualLane lane = new ManualLane();
    private Instant origin = START;
    private final InstantSource clock = () -> origin.plusNanos(lane.nanoTime());
    private Demand.Light told;
    private long toldAt;
    private int undecided;

    private static NaiveSchedule.Line line(
            String text, Predicate<LocalDate> days, Object when, double level, int fadeMinutes) {
        return new NaiveSchedule.Line(text, false, days, when, level, fadeMinutes);
    }

    private static NaiveSchedule.Line dated(String text, Predicate<LocalDate> days, LocalTime when, double level) {
        return new NaiveSchedule.Line(text, true, days, when, level, 0);
    }

    /** Lord Howe's clocks change by half an hour, and Santiago's at midnight. */
    @ParameterizedTest
    @ValueSource(strings = {"Europe/Berlin", "America/Santiago", "Australia/Lord_Howe", "America/New_York"})
    void clockRulesGiveTheNaiveLevelAtEveryMoment(String zone) {
        assertThat(wrongMoments(BY_CLOCK, zone, 0, 0, 0)).isEmpty();
        assertThat(undecided).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "Europe/Berlin, 52.52, 13.40",
        "America/Santiago, -33.45, -70.67",
        "Pacific/Kiritimati, 1.87, -157.43",
        "Europe/Oslo, 69.65, 18.96"
    })
    void sunRulesGiveTheNaiveLevelToTwoMinutes(String zone, double latitude, double longitude) {
        assertThat(wrongMoments(BY_SUN, zone, latitude, longitude, SUN_SLACK_SECONDS))
                .isEmpty();
        assertThat(undecided).isLessThan(YEAR_MINUTES / (latitude > 66 ? 80 : 800));
    }

    private List<String> wrongMoments(
            List<NaiveSchedule.Line> lines, String zone, double latitude, double longitude, int slackSeconds) {
        Schedule schedule = ScheduleFiles.schedule(
                "zone = " + zone,
                "latitude = " + latitude,
                "longitude = " + longitude,
                "rules = " + lines.stream().map(NaiveSchedule.Line::text).collect(Collectors.joining(";")));
        NaiveSchedule naive = new NaiveSchedule(
                lines,
                ZoneId.of(zone),
                latitude,
                longitude,
                SENSOR_PERCENT,
                START.minusSeconds(60L * MARGIN_MINUTES),
                YEAR_MINUTES + 2 * MARGIN_MINUTES);
        List<String> wrong = new ArrayList<>();
        Runnable compare = () -> {
            Instant now = clock.instant();
            if (naive.isTooCloseToCall(now)) {
                undecided++;
            } else if (!agrees(naive, now, shown(), slackSeconds) && wrong.size() < 40) {
                wrong.add(now.atZone(ZoneId.of(zone)) + ": " + shown() + ", not " + naive.levelAt(now));
            }
        };
        restart(schedule);
        for (int minute = 0; minute < YEAR_MINUTES; minute++) {
            // Every minute of the year, on the minute or at some moment within it.
            Instant moment =
                    START.plusSeconds(60L * minute).plusMillis(random.nextBoolean() ? 0 : random.nextInt(60_000));
            if (random.nextInt(10_000) == 0) {
                jumpTo(START.plusSeconds(random.nextInt(YEAR_MINUTES * 60)));
                compare.run();
                jumpTo(moment);
            } else if (random.nextInt(20_000) == 0) {
                origin = Instant.EPOCH.minusNanos(lane.nanoTime());
                restart(schedule);
                assertThat(told).isEqualTo(Demand.NoLevel.KEEP);
                jumpTo(moment);
            } else {
                lane.advance(Duration.ofMillis(moment.toEpochMilli() - clock.millis()));
                if (random.nextInt(10_000) == 0) {
                    restart(schedule);
                }
            }
            compare.run();
        }
        return wrong;
    }

    private static boolean agrees(NaiveSchedule naive, Instant now, double level, int slackSeconds) {
        return Math.abs(naive.levelAt(now) - level) <= TOLERANCE
                || IntStream.rangeClosed(-slackSeconds, slackSeconds)
                        .anyMatch(second ->
                                slackSeconds > 0 && Math.abs(naive.levelAt(now.plusSeconds(second)) - level) <= 0.1);
    }

    /** The time has come once the timer has had its look at the clock. */
    private void jumpTo(Instant time) {
        origin = time.minus(CLOCK_CHECK).minusNanos(lane.nanoTime());
        lane.advance(CLOCK_CHECK);
    }

    private void restart(Schedule schedule) {
        origin = clock.instant();
        lane = new ManualLane();
        ScheduleSource source = new ScheduleSource("shop", schedule, clock, ClockTrust.BY_YEAR);
        Demand sensor = new Demand(LevelSource.Kind.AMBIENT, Demand.Ramp.steady(SENSOR_PERCENT), "", null, null);
        source.addListener(() -> {
            told = source.demand(sensor).light();
            toldAt = lane.nanoTime();
        });
        new ScheduleTimer(source, lane, clock, CLOCK_CHECK).check();
    }

    private double shown() {
        Demand.Ramp ramp = (Demand.Ramp) told;
        double done = ramp.remaining().isZero()
                ? 1
                : Math.min(
                        1,
                        (double) (lane.nanoTime() - toldAt) / ramp.remaining().toNanos());
        return ramp.percent() + (ramp.targetPercent() - ramp.percent()) * done;
    }
}
