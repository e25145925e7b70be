package io.backlight.mqtt.bridge.internal;

import io.backlight.support.json.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the members of a JSON object in order, leaving out those that are null. */
final class Members {
    private final Map<String, Object> map = new LinkedHashMap<>();

    Members with(String name, @Nullable Object value) {
        if (value != null) {
            map.put(name, value);
        }
        return this;
    }

    Map<String, Object> map() {
        return map;
    }

    byte[] json() {
        return Json.write(map);
    }
}
