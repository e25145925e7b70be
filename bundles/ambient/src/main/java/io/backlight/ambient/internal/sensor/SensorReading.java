package io.backlight.ambient.internal.sensor;

import io.backlight.api.Text;

/** What a sensor gave when it was asked, or spoke. */
public sealed interface SensorReading {
    /** Several times the brightest sunlight. */
    double MAX_LUX = 1_000_000;

    /**
     * An illuminance.
     *
     * @param replayed whether it is a retained message, whose age is not known
     */
    record Lux(double lux, boolean replayed) implements SensorReading {}

    /** No illuminance, with words for why. */
    record Unusable(String reason) implements SensorReading {}

    /** A message about something else, such as the sensor's battery. The reading before it stands. */
    record Unrelated(String reason) implements SensorReading {}

    /** Takes a number only if light can be that. */
    static SensorReading of(double lux, boolean replayed) {
        return lux >= 0 && lux <= MAX_LUX
                ? new Lux(lux, replayed)
                : new Unusable("it gives a value outside 0 to " + Text.number(MAX_LUX) + " lux");
    }
}
