package io.backlight.ambient.internal.sensor;

import io.backlight.api.Text;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.api.mqtt.Received;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens for a sensor's topic, on the bridges' own connections. */
public record TopicSensor(SensorAddress.OnTopic address, Consumer<SensorReading> readings) implements BridgeExtension {
    @Override
    public Optional<Attachment> attach(Bridge bridge) {
        if (!address.broker().isEmpty() && !address.broker().equals(bridge.name())) {
            return Optional.empty();
        }
        return Optional.of(new Attachment() {
            @Override
            public List<String> filters() {
                return List.of(address.topic());
            }

            @Override
            public void received(Received message) {
                readings.accept(read(message));
            }
        });
    }

    private SensorReading read(Received message) {
        String field = address.field();
        String text = new String(message.payload(), StandardCharsets.UTF_8);
        OptionalDouble lux = DecimalText.parse(text);
        if (lux.isEmpty() && !field.isEmpty()) {
            try {
                Object member = member(Json.parseObject(message.payload()), field);
                if (member == null) {
                    return new SensorReading.Unrelated("its message has no number in " + Text.quote(field));
                }
                lux = member instanceof BigDecimal number
                        ? OptionalDouble.of(number.doubleValue())
                        : DecimalText.parse(member instanceof String digits ? digits : "");
            } catch (JsonException e) {
                return new SensorReading.Unusable("its message is neither a number nor a JSON object");
            }
        }
        if (lux.isPresent()) {
            return SensorReading.of(lux.getAsDouble(), message.replayed());
        }
        return new SensorReading.Unusable(
                field.isEmpty()
                        ? "its message is no bare number; for JSON, name the member with the key 'field'"
                        : "its message has no number in " + Text.quote(field));
    }

    /** A member's own name may have dots too. */
    private static @Nullable Object member(Map<?, ?> members, String path) {
        int dot = path.indexOf('.');
        if (members.containsKey(path) || dot < 0) {
            return members.get(path);
        }
        return members.get(path.substring(0, dot)) instanceof Map<?, ?> inner
                ? member(inner, path.substring(dot + 1))
                : null;
    }
}
