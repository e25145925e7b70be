package io.backlight.schedule.internal;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * A schedule as someone would follow it who looks at a wall clock and at the sky once a minute, all year long. It shares
 * no code with the bundle: it has its own formula for the sun, and its rules are given as code.
 */
final class NaiveSchedule {
    static final double SENSOR = -1;

    private static final double GRAZING_DEGREES_PER_MINUTE = 0.01;

    /** The sun crosses this altitude, upwards or downwards. */
    record Crossing(double degrees, boolean rising, int offsetMinutes) {}

    /** {@code when} is a {@link LocalTime} or a {@link Crossing}. */
    record Line(String text, boolean dated, Predicate<LocalDate> days, Object when, double level, int fadeMinutes) {}

    private final Instant first;
    private final double[] levels;
    private final double[] slopes;
    private final boolean[] tooClose;

    NaiveSchedule(
            List<Line> lines,
            ZoneId zone,
            double latitude,
            double longitude,
            double sensorPercent,
            Instant first,
            int minutes) {
        this.first = first;
        levels = new double[minutes];
        slopes = new double[minutes];
        tooClose = new boolean[minutes + 1000];
        boolean bySun = lines.stream().anyMatch(line -> line.when() instanceof Crossing);
        boolean orderUnsure = false;
        double[] altitudes = new double[minutes + 2000];
        if (bySun) {
            Arrays.setAll(altitudes, i -> altitude(first.plusSeconds(60L * (i - 1000) + 30), latitude, longitude));
        }
        LocalDateTime latestSeen = LocalDateTime.ofInstant(first, zone);
        double from = 0;
        double to = 0;
        int began = 0;
        int fade = 0;
        for (int minute = 0; minute < minutes; minute++) {
            LocalDateTime shown = LocalDateTime.ofInstant(first.plusSeconds(60L * minute), zone);
            List<Line> due = new ArrayList<>();
            while (latestSeen.isBefore(shown)) {
                latestSeen = latestSeen.plusMinutes(1);
                for (Line line : lines) {
                    if (line.when().equals(latestSeen.toLocalTime()) && counts(line, latestSeen.toLocalDate(), lines)) {
                        due.add(line);
                    }
                }
            }
            for (Line line : lines) {
                if (line.when() instanceof Crossing crossing
                        && crosses(altitudes, minute + 1000 - crossing.offsetMinutes(), crossing)
                        && counts(line, shown.toLocalDate(), lines)) {
                    due.add(line);
                    int at = minute + 1000 - crossing.offsetMinutes();
                    if (Math.abs(altitudes[at] - altitudes[at - 1]) < GRAZING_DEGREES_PER_MINUTE) {
                        Arrays.fill(tooClose, Math.max(0, minute - 5), minute + line.fadeMinutes() + 5, true);
                    }
                }
            }
            if (!due.isEmpty()) {
                Line line = due.get(due.size() - 1);
                orderUnsure =
                        bySun && (due.size() > 1 || minute - began <= 2 || (orderUnsure && line.fadeMinutes() > 0));
                from = minute - began >= fade ? to : from + (to - from) * (minute - began) / fade;
                to = line.level() == SENSOR ? sensorPercent : line.level();
                began = minute;
                fade = line.fadeMinutes();
            }
            tooClose[minute] |= orderUnsure;
            boolean resting = minute - began >= fade;
            levels[minute] = resting ? to : from + (to - from) * (minute - began) / fade;
            slopes[minute] = resting ? 0 : (to - from) / fade;
        }
    }

    double levelAt(Instant time) {
        long millis = time.toEpochMilli() - first.toEpochMilli();
        int minute = (int) (millis / 60_000);
        return levels[minute] + slopes[minute] * (millis % 60_000) / 60_000;
    }

    /** Whether the level hangs on seconds: the sun only grazes its mark, or meets another rule within two minutes. */
    boolean isTooCloseToCall(Instant time) {
        return tooClose[(int) ((time.getEpochSecond() - first.getEpochSecond()) / 60)];
    }

    private static boolean counts(Line line, LocalDate date, List<Line> lines) {
        return line.days().test(date)
                && line.dated()
                        == lines.stream()
                                .anyMatch(any -> any.dated() && any.days().test(date));
    }

    /** A sun that stays on one side "crosses" where it comes nearest to the other. */
    private static boolean crosses(double[] altitudes, int minute, Crossing crossing) {
        double sign = crossing.rising() ? 1 : -1;
        double before = sign * (altitudes[minute - 1] - crossing.degrees());
        double now = sign * (altitudes[minute] - crossing.degrees());
        double after = sign * (altitudes[minute + 1] - crossing.degrees());
        return now >= 0 && (before < 0 || (now < before && now <= after));
    }

    /** From the sun's mean longitude and anomaly; good to a hundredth of a degree. */
    private static double altitude(Instant time, double latitude, double longitude) {
        double days = (time.getEpochSecond() - 946_728_000) / 86_400.0;
        double anomaly = Math.toRadians(357.528 + 0.9856003 * days);
        double ecliptic =
                Math.toRadians(280.460 + 0.9856474 * days + 1.915 * Math.sin(anomaly) + 0.020 * Math.sin(2 * anomaly));
        double tilt = Math.toRadians(23.436);
        double declination = Math.asin(Math.sin(tilt) * Math.sin(ecliptic));
        double hourAngle = Math.toRadians(280.46061837 + 360.98564736629 * days + longitude)
                - Math.atan2(Math.cos(tilt) * Math.sin(ecliptic), Math.cos(ecliptic));
        double north = Math.toRadians(latitude);
        return Math.toDegrees(Math.asin(Math.sin(north) * Math.sin(declination)
                + Math.cos(north) * Math.cos(declination) * Math.cos(hourAngle)));
    }
}
