package io.backlight.hub.query;

import io.backlight.support.json.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Some items, and the {@code after} that leads to the rest, if there are more. */
public record ResultPage(
        List<Map<String, Object>> items, @Nullable String next) {
    public Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("items", items);
        json.put("next", next == null ? Json.Null.VALUE : next);
        return json;
    }
}
