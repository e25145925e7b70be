package io.backlight.hub.web;

import io.backlight.api.Text;
import io.backlight.hub.query.InvalidQueryException;
import io.backlight.hub.query.PageRequest;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A request's parameters, checked. An empty one counts as left out. */
final class QueryParameters {
    private static final int DEFAULT_LIMIT = 100;
    private static final int MAX_LENGTH = 1024;
    private static final Pattern AGO = Pattern.compile("(\\d{1,6})([smhd])");
    private static final Instant EARLIEST = Instant.parse("0001-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

    private final Map<String, List<String>> values;

    /** A misspelt filter is refused: if ignored, it would pass off everything as what was asked for. */
    QueryParameters(Map<String, List<String>> values, String... known) {
        this.values = values;
        values.forEach((name, given) -> {
            if (!name.isEmpty() && !List.of(known).contains(name)) {
                throw new InvalidQueryException("the parameter " + Text.quote(name) + " is unknown; this route takes "
                        + (known.length == 0 ? "none" : String.join(", ", known)));
            }
            if (given.size() > 1) {
                throw new InvalidQueryException(name + " is given twice; give it once");
            }
            given.forEach(value -> checked(name, value));
        });
    }

    static void requireNone(Map<String, List<String>> values) {
        var unused = new QueryParameters(values);
    }

    static String checked(String name, String value) {
        if (value.length() > MAX_LENGTH || value.indexOf('\0') >= 0) {
            throw new InvalidQueryException(
                    name + " must be a text of at most " + MAX_LENGTH + " characters, with no NUL");
        }
        return value;
    }

    String text(String name) {
        return values.getOrDefault(name, List.of()).stream().findFirst().orElse("");
    }

    /** One of the choices, or empty. */
    String choice(String name, String... choices) {
        String text = text(name);
        if (!text.isEmpty() && !List.of(choices).contains(text)) {
            throw invalid(name, String.join(" or ", choices));
        }
        return text;
    }

    @Nullable
    Boolean flag(String name) {
        String text = choice(name, "true", "false");
        return text.isEmpty() ? null : Boolean.valueOf(text);
    }

    /** A limit above the greatest gets the greatest, and {@code next} leads on. */
    PageRequest page() {
        return page(DEFAULT_LIMIT);
    }

    PageRequest page(int usualLimit) {
        String limit = text("limit");
        if (!limit.matches("|0*[1-9]\\d*")) {
            throw invalid("limit", "1 to " + PageRequest.MAX_LIMIT);
        }
        return new PageRequest(
                limit.isEmpty()
                        ? usualLimit
                        : new BigInteger(limit)
                                .min(BigInteger.valueOf(PageRequest.MAX_LIMIT))
                                .intValue(),
                text("after"));
    }

    /** The beginning of time if it is left out. */
    Instant time(String name, Instant now) {
        // An offset's plus sign that was not escaped arrives as a space.
        String text = text(name).replace(' ', '+');
        Matcher ago = AGO.matcher(text);
        try {
            Instant time = text.isEmpty()
                    ? EARLIEST
                    : ago.matches()
                            ? now.minus(unit(ago.group(2)).multipliedBy(Long.parseLong(ago.group(1))))
                            : text.contains("T")
                                    ? OffsetDateTime.parse(text).toInstant()
                                    : LocalDate.parse(text).atStartOfDay().toInstant(ZoneOffset.UTC);
            return time.isBefore(EARLIEST) ? EARLIEST : time.isAfter(LATEST) ? LATEST : time;
        } catch (DateTimeException e) {
            throw invalid(name, "like 2026-01-31T12:00:00Z, 2026-01-31 (in UTC), or 90s, 15m, 24h or 7d before now");
        }
    }

    private static Duration unit(String letter) {
        return switch (letter) {
            case "s" -> Duration.ofSeconds(1);
            case "m" -> Duration.ofMinutes(1);
            case "h" -> Duration.ofHours(1);
            default -> Duration.ofDays(1);
        };
    }

    private InvalidQueryException invalid(String name, String right) {
        return new InvalidQueryException(name + " is " + Text.quote(text(name)) + "; it must be " + right);
    }
}
