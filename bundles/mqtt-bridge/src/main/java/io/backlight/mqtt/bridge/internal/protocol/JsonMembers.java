package io.backlight.mqtt.bridge.internal.protocol;

import io.backlight.support.json.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the members of a JSON object in order, leaving out those that are null. */
public final class JsonMembers {
    private final Map<String, Object> map = new LinkedHashMap<>();

    public JsonMembers with(String name, @Nullable Object value) {
        if (value != null) {
            map.put(name, value);
        }
        return this;
    }

    public Map<String, Object> map() {
        return map;
    }

    public byte[] json() {
        return Json.write(map);
    }
}
