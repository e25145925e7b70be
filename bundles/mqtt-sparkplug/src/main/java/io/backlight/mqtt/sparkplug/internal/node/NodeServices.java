package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.api.Gateway;
import io.backlight.api.bus.Lane;
import io.backlight.api.display.Display;
import io.backlight.api.fault.FaultMonitor;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What an edge node works with.
 *
 * @param displays by name; a live view
 * @param monitor the present one, if one runs
 */
public record NodeServices(
        Gateway gateway,
        Map<String, Display> displays,
        Supplier<Optional<FaultMonitor>> monitor,
        Lane lane,
        InstantSource clock) {
    void onLane(Runnable task) {
        lane.execute(Lane.Priority.COMMAND, task);
    }

    Lane.Timer after(Duration delay, Runnable task) {
        return lane.schedule(Lane.Priority.COMMAND, delay.toNanos(), task);
    }
}
