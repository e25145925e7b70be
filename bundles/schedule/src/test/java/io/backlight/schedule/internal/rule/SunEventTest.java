package io.backlight.schedule.internal.rule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shredzone.commons.suncalc.SunPosition;

/**
 * The times are the U.S. Naval Observatory's, from its tables for a whole year (aa.usno.navy.mil/data/RS_OneYear). Those
 * of 2019 were read in the copies at github.com/cosinekitty/astronomy, generate/riseset; the twilight for Boston as the
 * tests of the Python library moira quote it.
 */
class SunEventTest {
    private static final Place TROMSO = new Place(69.65, 18.96);
    private static final ZoneId OSLO = ZoneId.of("Europe/Oslo");

    @ParameterizedTest
    @CsvSource(textBlock = """
            29,    -81,    -05:00, 2019-01-15, SUNRISE, 2019-01-15T12:19Z
            29,    -81,    -05:00, 2019-01-15, SUNSET,  2019-01-15T22:48Z
            29,    -81,    -05:00, 2019-06-15, SUNRISE, 2019-06-15T10:25Z
            29,    -81,    -05:00, 2019-06-14, SUNSET,  2019-06-15T00:24Z
            60,    0,      Z,      2019-03-15, SUNRISE, 2019-03-15T06:18Z
            60,    0,      Z,      2019-03-15, SUNSET,  2019-03-15T18:01Z
            60,    0,      Z,      2019-06-15, SUNRISE, 2019-06-15T02:36Z
            60,    0,      Z,      2019-06-15, SUNSET,  2019-06-15T21:25Z
            60,    0,      Z,      2019-12-15, SUNRISE, 2019-12-15T08:57Z
            60,    0,      Z,      2019-12-15, SUNSET,  2019-12-15T14:53Z
            -60,   -150,   -10:00, 2019-06-15, SUNRISE, 2019-06-15T19:03Z
            -60,   -150,   -10:00, 2019-06-14, SUNSET,  2019-06-15T00:58Z
            -60,   -150,   -10:00, 2019-12-15, SUNRISE, 2019-12-15T12:31Z
            -60,   -150,   -10:00, 2019-12-14, SUNSET,  2019-12-15T07:18Z
            -60,   -150,   +14:00, 2019-12-16, SUNRISE, 2019-12-15T12:31Z
            42.32, -71.09, -05:00, 2024-06-21, DAWN,    2024-06-21T08:33Z
            42.32, -71.09, -05:00, 2024-06-21, DUSK,    2024-06-22T00:59Z
            """)
    void agreesWithTheAlmanacToTwoMinutes(
            double latitude,
            double longitude,
            ZoneOffset zone,
            LocalDate date,
            SunEvent event,
            OffsetDateTime published) {
        assertThat(event.on(date, zone, new Place(latitude, longitude)).orElseThrow())
                .isCloseTo(published.toInstant(), within(120, ChronoUnit.SECONDS));
    }

    @Test
    void inPolarDayTheSunRisesAtItsLowestAndNeverSets() {
        LocalDate midsummer = LocalDate.of(2027, 6, 21);

        assertThat(SunEvent.SUNSET.on(midsummer, OSLO, TROMSO)).isEmpty();
        assertThat(SunEvent.DUSK.on(midsummer, OSLO, TROMSO)).isEmpty();
        assertThat(clock(SunEvent.SUNRISE, midsummer)).isBetween(LocalTime.of(0, 40), LocalTime.of(0, 50));
    }

    @Test
    void inPolarNightItSetsAtItsHighestAndNeverRisesThoughThereIsTwilight() {
        LocalDate midwinter = LocalDate.of(2027, 12, 21);

        assertThat(SunEvent.SUNRISE.on(midwinter, OSLO, TROMSO)).isEmpty();
        assertThat(clock(SunEvent.SUNSET, midwinter)).isBetween(LocalTime.of(11, 37), LocalTime.of(11, 47));
        assertThat(clock(SunEvent.DAWN, midwinter)).isBefore(LocalTime.of(10, 0));
        assertThat(clock(SunEvent.DUSK, midwinter)).isAfter(LocalTime.of(13, 30));
    }

    @ParameterizedTest
    @CsvSource({"69.65, 18.96", "78.2, 15.6", "-77.85, 166.67", "64.15, -21.94", "90, 0", "-90, 0"})
    void theLatestEventAlwaysTellsWhetherTheSunIsUp(double latitude, double longitude) {
        NavigableMap<Instant, SunEvent> events = new TreeMap<>();
        LocalDate.of(2026, 12, 25)
                .datesUntil(LocalDate.of(2028, 1, 3))
                .forEach(date -> Stream.of(SunEvent.SUNRISE, SunEvent.SUNSET)
                        .forEach(event -> event.on(date, ZoneOffset.UTC, new Place(latitude, longitude))
                                .ifPresent(time -> events.put(time, event))));

        for (int hour = 0; hour < 365 * 24; hour++) {
            Instant time = Instant.parse("2027-01-01T00:00:00Z").plus(Duration.ofHours(hour));
            double altitude = SunPosition.compute()
                    .on(time)
                    .at(latitude, longitude)
                    .execute()
                    .getTrueAltitude();
            if (Math.abs(altitude + 0.83) > 0.3) {
                assertThat(events.floorEntry(time).getValue())
                        .as("%s", time)
                        .isEqualTo(altitude > -0.83 ? SunEvent.SUNRISE : SunEvent.SUNSET);
            }
        }
    }

    private static LocalTime clock(SunEvent event, LocalDate date) {
        return LocalTime.ofInstant(event.on(date, OSLO, TROMSO).orElseThrow(), OSLO);
    }
}
