package io.backlight.hub.query;

import io.backlight.api.Text;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;

/**
 * Which page is wanted. A page begins after the key of the last item before it, so it costs the same wherever it is,
 * and new rows do not shift it.
 *
 * @param after the {@code next} of the page before, or empty for the first
 */
public record PageRequest(int limit, String after) {
    public static final int MAX_LIMIT = 1000;

    /** The key of an item, as a {@code next}. */
    static String cursor(Object... key) {
        String joined =
                String.join("/", List.of(key).stream().map(Object::toString).toList());
        return Base64.getUrlEncoder().withoutPadding().encodeToString(joined.getBytes(StandardCharsets.UTF_8));
    }

    boolean isFirst() {
        return after.isEmpty();
    }

    String text(int part) {
        try {
            String[] key = new String(Base64.getUrlDecoder().decode(after), StandardCharsets.UTF_8).split("/", -1);
            if (part < key.length && key[part].indexOf('\0') < 0) {
                return key[part];
            }
        } catch (IllegalArgumentException e) {
            throw invalid();
        }
        throw invalid();
    }

    long number(int part) {
        try {
            return Long.parseLong(text(part));
        } catch (NumberFormatException e) {
            throw invalid();
        }
    }

    private InvalidQueryException invalid() {
        return new InvalidQueryException(
                "after is " + Text.quote(after) + "; it must be the 'next' of an earlier answer of this route");
    }
}
