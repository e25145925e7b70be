package io.backlight.ambient.internal.level;

import io.backlight.api.Text;
import io.backlight.api.config.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The level for each illuminance: straight lines between points, and level beyond the first and the last. */
public record LuxCurve(List<Point> points) {
    private static final int MAX_POINTS = 64;
    private static final String LEGAL = "points lux:percent with commas between, as in 0:5, 100:30, 1000:70, 10000:100";
    private static final Pattern POINT = Pattern.compile(
            "(?i)[\\h,;]*+(\\d{1,7}(?:\\.\\d{1,3})?)(k?)\\h*+(?:lux|lx)?\\h*+(?::|=|->)\\h*+(\\d{1,3}(?:\\.\\d{1,2})?)\\h*+%?(?=[\\h,;]|$|(?<=\\h))[\\h,;]*+");

    public record Point(double lux, double percent) {}

    public LuxCurve {
        points = List.copyOf(points);
    }

    /** Reads the key, recording what is wrong in the settings. The points may come in any order. */
    public static LuxCurve read(Settings settings, String key) {
        String text = settings.text(key);
        List<Point> points = new ArrayList<>();
        Matcher point = POINT.matcher(text);
        int end = 0;
        while (point.region(end, text.length()).lookingAt()) {
            double lux = Double.parseDouble(point.group(1)) * (point.group(2).isEmpty() ? 1 : 1000);
            points.add(new Point(lux, Double.parseDouble(point.group(3))));
            end = point.end();
        }
        points.sort(Comparator.comparingDouble(Point::lux));
        if (end < text.length()) {
            settings.refuse(key, "cannot be read from " + Text.quote(text.substring(end)) + " on; it must be " + LEGAL);
        } else if (points.size() < 2 || points.size() > MAX_POINTS) {
            settings.refuseValue(key, "2 to " + MAX_POINTS + " " + LEGAL);
        }
        for (int i = 0; i < points.size(); i++) {
            Point here = points.get(i);
            String where = " at " + Text.number(here.lux()) + " lux";
            if (here.percent() > 100) {
                settings.refuse(
                        key,
                        "has " + Text.number(here.percent()) + " %" + where
                                + "; levels must be 0 to 100, after the colon");
            } else if (i > 0 && here.lux() == points.get(i - 1).lux()) {
                settings.refuse(key, "has two points" + where + "; keep one");
            } else if (i > 0 && here.percent() < points.get(i - 1).percent()) {
                settings.refuse(
                        key,
                        "falls" + where + ", so a sensor that sees the panel would make it hunt; more light must"
                                + " give the same level or a higher one");
            }
        }
        return new LuxCurve(points);
    }

    /** To a tenth of a percent, and 0 only where the curve is. */
    public double percentAt(double lux) {
        Point below = points.get(0);
        for (Point above : points) {
            if (lux > below.lux() && lux < above.lux()) {
                double exact = below.percent()
                        + (above.percent() - below.percent()) * (lux - below.lux()) / (above.lux() - below.lux());
                return exact == 0 ? 0 : Math.max(1, Math.round(exact * 10)) / 10.0;
            }
            if (lux >= above.lux()) {
                below = above;
            }
        }
        return below.percent();
    }
}
