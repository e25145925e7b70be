package io.backlight.support.json;

import static io.backlight.itests.fuzz.Invariants.requireEqual;

import io.backlight.api.mqtt.Received;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.TargetSet;
import java.nio.file.Path;
import java.util.List;

public final class JsonTargets implements TargetSet {
    @Override
    public List<FuzzTarget> targets(Path folder) {
        return List.of(FuzzTarget.of("json", Received.MAX_PAYLOAD_BYTES, JsonException.class, input -> {
                    Object value = Json.parse(Json.decode(input));
                    requireEqual(value, Json.parse(Json.decode(Json.write(value))));
                })
                .accepting("{`a`:[1,-2.5e3,true,null,{}],`b`:`\\u00e9\\n\\ud83d\\ude00`}", "[[0]]", "\uFEFF`text`")
                .refusing("{`a`:1,`a`:2}", "1 2"));
    }
}
