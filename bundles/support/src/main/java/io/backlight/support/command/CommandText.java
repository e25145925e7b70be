package io.backlight.support.command;

import io.backlight.api.Text;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a payload as C clients, PLCs and text templates write it, and names the cause where that cannot be done. */
final class CommandText {
    /** Spaces of every width, also those of none. */
    private static final String BLANK = "\\s\\h\\u200b\\u2060\\ufeff";

    private static final Pattern BLANKS = Pattern.compile("[" + BLANK + "]+");
    private static final Pattern BINARY = Pattern.compile("[\\p{Cntrl}&&[^\\s]]");
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{|\\{%|\\$\\{|%[dsfu]\\b");
    private static final Pattern NO_VALUE = Pattern.compile("([\\w.]{1,40})[\"']?\\s*:\\s*[,}]");
    private static final Pattern DECIMAL_COMMA = Pattern.compile(":\\s*(-?\\d{1,20}),(\\d{1,20})\\s*[,}]");
    private static final Pattern JSON_NUMBER = Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][+-]?\\d+)?");

    /** Its groups: blanks, a comma before a closing bracket, a text in other quotes than JSON's, a bare word. */
    private static final Pattern TOKEN = Pattern.compile("([" + BLANK + "]++)"
            + "|(,(?=[" + BLANK + "]*+[}\\]]))"
            + "|\"(?:[^\"\\\\]++|\\\\.)*+\"?"
            + "|['\\u2018\\u201c\\u201e]([^\"'\\\\\\u2018\\u201e\\u2019\\u201c\\u201d]*+)['\\u2019\\u201c\\u201d]"
            + "|([^" + BLANK + "\"'{}\\[\\]:,]++)");

    private CommandText() {}

    /** The text, less the zero bytes that end a C string or fill a PLC's buffer, and less the blanks around it. */
    static String decode(byte[] payload) throws JsonException {
        String ascii = new String(payload, StandardCharsets.ISO_8859_1);
        if (isVisibleAscii(ascii)) {
            return ascii;
        }
        int length = payload.length;
        while (length > 0 && payload[length - 1] == 0) {
            length--;
        }
        String text = Json.decode(Arrays.copyOf(payload, length));
        if (text.indexOf(0) >= 0) {
            throw new JsonException("the payload has a zero byte inside it, as UTF-16, a binary number or the rest of"
                    + " a buffer has; send UTF-8 text, and no more than its length");
        }
        if (BINARY.matcher(text).find() || (length == 0 && payload.length > 0)) {
            throw new JsonException("the payload is binary; send the value as text, such as the two characters 40");
        }
        int start = 0;
        int end = text.length();
        for (Matcher blanks = BLANKS.matcher(text); blanks.find(); ) {
            start = blanks.start() == 0 ? blanks.end() : start;
            end = blanks.end() == text.length() ? blanks.start() : end;
        }
        return text.substring(Math.min(start, end), end);
    }

    /** A value with ASCII for its digits, signs and spaces, and no blanks around it. */
    static String plain(String value) {
        if (isVisibleAscii(value)) {
            return value;
        }
        StringBuilder plain = new StringBuilder();
        for (char next : BLANKS.matcher(value).replaceAll(" ").strip().toCharArray()) {
            plain.append(
                    switch (next) {
                        case '\u2212', '\uff0d' -> '-';
                        case '\uff0b' -> '+';
                        case '\u066b', '\uff0e' -> '.';
                        case '\u066a', '\uff05' -> '%';
                        default -> Character.isDigit(next) ? Character.forDigit(Character.digit(next, 10), 10) : next;
                    });
        }
        return plain.toString();
    }

    /**
     * Reads JSON, or what differs from it only in spelling: other quotes or none, a comma after the last item, Python's
     * {@code True} and {@code None}, a number such as {@code 040}.
     */
    static Object parseJson(String text) throws JsonException {
        try {
            return Json.parse(text);
        } catch (JsonException strict) {
            refusePlaceholder(text);
            try {
                return Json.parse(TOKEN.matcher(text).replaceAll(token -> Matcher.quoteReplacement(respell(token))));
            } catch (JsonException stillNotJson) {
                throw likelyCause(text).map(JsonException::new).orElse(strict);
            }
        }
    }

    static void refusePlaceholder(String text) throws JsonException {
        if (PLACEHOLDER.matcher(text).find()) {
            throw new JsonException(
                    Text.quote(text) + " has a template's placeholder in it; have the sender fill it in");
        }
    }

    /** As nearly all commands are. Such a text has nothing to tidy, and is spared the patterns. */
    private static boolean isVisibleAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            boolean loneSpace = next == ' ' && i > 0 && i < text.length() - 1 && text.charAt(i - 1) != ' ';
            if ((next <= ' ' || next > '~') && !loneSpace) {
                return false;
            }
        }
        return true;
    }

    private static String respell(MatchResult token) {
        String quoted = token.group(3);
        String word = token.group(4);
        if (token.group(1) != null || token.group(2) != null) {
            return " ";
        }
        if (word == null) {
            return quoted == null ? token.group() : '"' + quoted + '"';
        }
        return switch (word.toLowerCase(Locale.ROOT)) {
            case "true" -> "true";
            case "false" -> "false";
            case "null", "none", "nil" -> "null";
            default -> JSON_NUMBER.matcher(word).matches() ? word : '"' + word + '"';
        };
    }

    private static Optional<String> likelyCause(String text) {
        Matcher comma = DECIMAL_COMMA.matcher(text);
        if (comma.find()) {
            return Optional.of("the text is not valid JSON, where a comma parts fields; write " + comma.group(1) + "."
                    + comma.group(2) + " with a point, or put it in quotes");
        }
        Matcher empty = NO_VALUE.matcher(text);
        return empty.find()
                ? Optional.of("the text is not valid JSON: " + Text.quote(empty.group(1))
                        + " has no value, as when a template's variable is not set; give one, or null")
                : Optional.empty();
    }
}
