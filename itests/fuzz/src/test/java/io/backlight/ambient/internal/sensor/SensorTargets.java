package io.backlight.ambient.internal.sensor;

import static io.backlight.itests.fuzz.Invariants.require;
import static io.backlight.itests.fuzz.Invariants.requireEqual;

import io.backlight.api.mqtt.Received;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.InputRefusal;
import io.backlight.itests.fuzz.TargetSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

public final class SensorTargets implements TargetSet {
    @Override
    public List<FuzzTarget> targets(Path folder) {
        return List.of(
                FuzzTarget.of("sensor-payload", Received.MAX_PAYLOAD_BYTES, InputRefusal.class, SensorTargets::payload)
                        .accepting("120.5", "{`a`:{`b`:3e2}}", "{`a.b`:`7`}")
                        .refusing("{`a`:1}", "-1"));
    }

    private static void payload(byte[] payload) throws InputRefusal {
        List<SensorReading> readings = new ArrayList<>();
        new TopicSensor(new SensorAddress.OnTopic("lux", "a.b", ""), readings::add)
                .attach(null)
                .orElseThrow()
                .received(new Received("lux", payload, false, null, null, null));
        requireEqual(1, readings.size());
        SensorReading reading = readings.get(0);
        if (reading instanceof SensorReading.Unusable unusable) {
            throw new InputRefusal(unusable.reason());
        } else if (reading instanceof SensorReading.Unrelated unrelated) {
            throw new InputRefusal(unrelated.reason());
        }
        double lux = ((SensorReading.Lux) reading).lux();
        require(lux >= 0 && lux <= SensorReading.MAX_LUX, "the light is in range");
    }
}
