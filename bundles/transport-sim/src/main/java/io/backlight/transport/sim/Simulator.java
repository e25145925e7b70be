package io.backlight.transport.sim;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Lane;
import io.backlight.transport.sim.internal.SimulatedBus;
import java.util.Map;

/** Makes simulated buses for a program that has this jar on its class path. */
public final class Simulator {
    private Simulator() {}

    /**
     * Builds a bus that touches no file.
     *
     * @param settings the keys of a {@code backlight.bus.sim-<name>.cfg}
     * @throws IllegalArgumentException if they are not valid
     */
    public static Bus bus(String name, Map<String, String> settings, Lane lane) {
        return SimulatedBus.of(name, settings, lane);
    }
}
