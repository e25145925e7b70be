package io.backlight.transport.sim.internal;

import io.backlight.api.bus.BusException;
import io.backlight.testkit.ManualLane;
import io.backlight.transport.sim.internal.chip.ChipModel;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** A simulated bus on fake time. */
final class SimulatorFixture {
    final ManualLane lane = new ManualLane();
    final History history = new History();
    final SimulatedBus bus;

    /** Further settings come as {@code key=value}. */
    SimulatorFixture(ChipModel model, String... settings) {
        bus = SimulatedBus.of("b", settings(model, settings), lane, history);
    }

    static Map<String, String> settings(ChipModel model, String... settings) {
        Map<String, String> values = new HashMap<>(Map.of("chip", model.name()));
        for (String setting : settings) {
            int equals = setting.indexOf('=');
            values.put(setting.substring(0, equals), setting.substring(equals + 1));
        }
        return values;
    }

    int read(int register) throws BusException {
        return bus.readByte(0x2C, register);
    }

    /** Takes pairs of register and value. */
    SimulatorFixture write(int... pairs) throws BusException {
        for (int i = 0; i < pairs.length; i += 2) {
            bus.writeByte(0x2C, pairs[i], pairs[i + 1]);
        }
        return this;
    }

    /** Switches on in bus mode and lets start-up end. */
    SimulatorFixture on() throws BusException {
        return write(0x01, 0x05).after(100);
    }

    SimulatorFixture after(int millis) {
        lane.advance(Duration.ofMillis(millis));
        return this;
    }

    Object look(String member) {
        return bus.request("{}").get(member);
    }
}
