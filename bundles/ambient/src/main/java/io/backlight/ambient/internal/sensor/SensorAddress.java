package io.backlight.ambient.internal.sensor;

import java.nio.file.Path;

/** Where a sensor is found. */
public sealed interface SensorAddress {
    /** An IIO device by the name that its driver gives it, or by that of its folder, such as {@code iio:device0}. */
    record Named(String name) implements SensorAddress {}

    /** An IIO device's folder. */
    record InFolder(Path folder) implements SensorAddress {}

    /**
     * A topic.
     *
     * @param field the member of a JSON object, with dots for nested ones; empty for a bare number
     * @param broker the name of a bridge's configuration; empty for all of them
     */
    record OnTopic(String topic, String field, String broker) implements SensorAddress {}
}
