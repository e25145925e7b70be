package io.backlight.support.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.JsonRecyclerPools;
import io.backlight.api.Channels;
import io.backlight.api.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes JSON as {@link Map}, {@link List}, {@link String}, {@link BigDecimal}, {@link Boolean} and
 * {@link Null}.
 */
public final class Json {
    private static final int MAX_DEPTH = 16;

    /** Buffers are pooled here and not per thread, where they would keep a replaced bundle's classes alive. */
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .recyclerPool(JsonRecyclerPools.newBoundedPool(4))
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .build();

    private static final DateTimeFormatter TIME =
            new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

    /** JSON's {@code null}. */
    public enum Null {
        VALUE
    }

    private Json() {}

    /** Decodes strict UTF-8, dropping a byte-order mark. */
    public static String decode(byte[] utf8) throws JsonException {
        try {
            String text = StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(utf8))
                    .toString();
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw new JsonException("the text is not UTF-8; encode it as UTF-8");
        }
    }

    /** Reads exactly one value. A message about bad syntax gives the place but not the text, which may be secret. */
    public static Object parse(String text) throws JsonException {
        try (JsonParser parser = FACTORY.createParser(text)) {
            Object value = read(parser, parser.nextToken(), 0);
            if (parser.nextToken() != null) {
                throw new JsonException("more follows the JSON value; send one value");
            }
            return value;
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw new JsonException("the text is not valid JSON"
                    + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr())
                    + "; check its quotes, commas, brackets and numbers");
        } catch (IOException | NumberFormatException e) {
            throw new JsonException("the text is not valid JSON; check its numbers");
        }
    }

    /** Reads one JSON object from UTF-8. */
    public static Map<String, Object> parseObject(byte[] utf8) throws JsonException {
        return members(parse(decode(utf8)), "the text");
    }

    /** The members of a value that {@link #parse} returned and that must be an object; {@code what} names it. */
    @SuppressWarnings("unchecked")
    public static Map<String, Object> members(@Nullable Object value, String what) throws JsonException {
        if (value instanceof Map<?, ?>) {
            return (Map<String, Object>) value;
        }
        throw new JsonException(what + " must be a JSON object, in braces");
    }

    /**
     * A value that {@link #parse} returned and that must be a whole number in a range. {@link Number#longValue} will not
     * do for that: it wraps around, and some runtimes work out every digit of {@code 1e999999999} first.
     */
    public static long whole(@Nullable Object value, String what, long min, long max) throws JsonException {
        try {
            if (value instanceof BigDecimal number) {
                long whole = number.longValueExact();
                if (whole >= min && whole <= max) {
                    return whole;
                }
            }
        } catch (ArithmeticException fractionOrHuge) {
            // Refused as any other.
        }
        throw new JsonException(what + " must be a whole number from " + min + " to " + max);
    }

    /** As {@link #whole(Object, String, long, long)}, for any {@code long}. */
    public static long whole(@Nullable Object value, String what) throws JsonException {
        return whole(value, what, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    /**
     * Writes a value as UTF-8. Beside the types above it takes any number and collection, {@link Channels} (as their
     * numbers), {@link Instant} (UTC, to the millisecond) and enums (as keywords). Null members are left out.
     */
    public static byte[] write(Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
        try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
            write(out, value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void write(JsonGenerator out, Object value) throws IOException {
        if (value instanceof Map<?, ?> members) {
            out.writeStartObject();
            for (Map.Entry<?, ?> member : members.entrySet()) {
                if (member.getValue() != null) {
                    out.writeFieldName(text(member.getKey()));
                    write(out, member.getValue());
                }
            }
            out.writeEndObject();
        } else if (value instanceof Collection<?> items) {
            out.writeStartArray();
            for (Object item : items) {
                write(out, item);
            }
            out.writeEndArray();
        } else if (value instanceof Channels channels) {
            write(out, channels.numbers());
        } else if (value instanceof Double number) {
            out.writeNumber(Text.number(number));
        } else if (value instanceof Number number) {
            out.writeNumber(number.toString());
        } else if (value instanceof Boolean flag) {
            out.writeBoolean(flag);
        } else if (value instanceof Null) {
            out.writeNull();
        } else {
            out.writeString(text(value));
        }
    }

    private static String text(Object value) {
        if (value instanceof Enum<?> constant) {
            return Text.keyword(constant);
        }
        return value instanceof Instant time ? TIME.format(time) : value.toString();
    }

    private static Object read(JsonParser parser, @Nullable JsonToken token, int depth)
            throws IOException, JsonException {
        if (token == null) {
            throw new JsonException("the text is empty; send a JSON value");
        }
        if (depth > MAX_DEPTH) {
            throw new JsonException("the JSON is nested over " + MAX_DEPTH + " levels deep; flatten it");
        }
        return switch (token) {
            case START_OBJECT -> readMembers(parser, depth + 1);
            case START_ARRAY -> readItems(parser, depth + 1);
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> parser.getDecimalValue();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            case VALUE_NULL -> Null.VALUE;
            default -> parser.getText();
        };
    }

    private static Map<String, Object> readMembers(JsonParser parser, int depth) throws IOException, JsonException {
        Map<String, Object> members = new LinkedHashMap<>();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            if (members.put(name, read(parser, parser.nextToken(), depth)) != null) {
                throw new JsonException("the field " + Text.quote(name) + " is given twice; give it once");
            }
        }
        return members;
    }

    private static List<Object> readItems(JsonParser parser, int depth) throws IOException, JsonException {
        List<Object> items = new ArrayList<>();
        for (JsonToken token = parser.nextToken(); token != JsonToken.END_ARRAY; token = parser.nextToken()) {
            items.add(read(parser, token, depth));
        }
        return items;
    }
}
