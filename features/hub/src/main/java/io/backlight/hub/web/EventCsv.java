package io.backlight.hub.web;

import io.backlight.fleet.JsonValue;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Events as lines of RFC 4180. Fields that have no column go into the last one, as JSON. */
final class EventCsv {
    private static final List<String> COLUMNS = List.of(
            "received",
            "time",
            "gateway",
            "display",
            "type",
            "state",
            "severity",
            "channel",
            "count",
            "source",
            "detail",
            "journal",
            "seq");

    static final String HEADER = String.join(",", COLUMNS) + ",other\r\n";

    /**
     * Where a spreadsheet would begin a formula: at the start of a cell, also with full-width signs or after spaces;
     * and after a semicolon, tab or line break, where some locales split whatever the quotes say.
     */
    private static final Pattern FORMULA =
            Pattern.compile("(?:^|(?<=[;\t\r\n]))(?=[\\h\"&&[^\t]]*+[=+\\-@\uFF1D\uFF0B\uFF0D\uFF20])|^(?=[\t\r\n])");

    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;'\\s]");

    private EventCsv() {}

    static String line(Map<String, Object> event) {
        Map<String, Object> other = new LinkedHashMap<>(event);
        StringBuilder line = new StringBuilder();
        for (String column : COLUMNS) {
            Object value = other.remove(column);
            line.append(value == null ? "" : cell(new JsonValue(value))).append(',');
        }
        return line.append(other.isEmpty() ? "" : cell(new JsonValue(other)))
                .append("\r\n")
                .toString();
    }

    private static String cell(JsonValue value) {
        if (value.value() instanceof Instant) {
            return value.json().replace("\"", "");
        }
        if (!value.isPresent() || value.value() instanceof Number) {
            return value.text();
        }
        String text = value.value() instanceof String ? value.text() : value.json();
        String inert = FORMULA.matcher(text.replace('\0', '\uFFFD')).replaceAll("'");
        return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
    }
}
