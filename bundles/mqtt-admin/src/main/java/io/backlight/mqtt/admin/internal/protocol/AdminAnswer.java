package io.backlight.mqtt.admin.internal.protocol;

import io.backlight.support.json.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * What a request yields: lists of lines, by the answer's field. The earlier lists are the last to be shortened.
 *
 * @param keepEnd whether a list that is too long loses its beginning, as a log should, and not its end
 */
public record AdminAnswer(Map<String, List<String>> lists, boolean keepEnd) {
    public static final AdminAnswer EMPTY = new AdminAnswer(Map.of(), false);

    private static final int MAX_LINE_CHARS = 1000;

    /** The fields, masked and within the room. {@code omitted} counts the lines that did not fit. */
    Map<String, Object> fit(int roomBytes, UnaryOperator<String> mask) {
        Map<String, Object> fields = new LinkedHashMap<>();
        int left = roomBytes;
        int omitted = 0;
        for (Map.Entry<String, List<String>> list : lists.entrySet()) {
            List<String> all = list.getValue();
            List<String> kept = new ArrayList<>();
            for (int i = 0; i < all.size() && left > 0; i++) {
                String line = shortened(
                        mask.apply(all.get(keepEnd ? all.size() - 1 - i : i)), Math.min(MAX_LINE_CHARS, roomBytes / 2));
                left -= Json.write(line).length + 1;
                if (left >= 0) {
                    kept.add(line);
                }
            }
            if (keepEnd) {
                Collections.reverse(kept);
            }
            fields.put(list.getKey(), kept);
            omitted += all.size() - kept.size();
        }
        if (omitted > 0) {
            fields.put("omitted", omitted);
        }
        return fields;
    }

    private static String shortened(String line, int mostChars) {
        if (line.length() <= mostChars) {
            return line;
        }
        return line.substring(0, Character.isLowSurrogate(line.charAt(mostChars)) ? mostChars - 1 : mostChars) + "...";
    }
}
