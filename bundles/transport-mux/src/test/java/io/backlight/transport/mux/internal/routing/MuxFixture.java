package io.backlight.transport.mux.internal.routing;

import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.api.config.Problem;
import io.backlight.testkit.ManualLane;
import io.backlight.transport.mux.internal.config.Mux;
import io.backlight.transport.mux.internal.config.MuxPart;
import io.backlight.transport.sim.internal.History;
import io.backlight.transport.sim.internal.SimulatedBus;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A registry over simulated muxes, standing in for the service registry and Config Admin. */
final class MuxFixture implements MuxRegistry.Container {
    final ManualLane lane = new ManualLane();
    final History history = new History();
    final SimulatedBus wire;
    final Map<String, Bus> ports = new TreeMap<>();
    final List<Mux> configured = new ArrayList<>();
    List<Problem> problems = List.of();
    MuxRegistry registry = new MuxRegistry(this);

    MuxFixture(String muxes) {
        wire = SimulatedBus.of("wire", Map.of("chip", "ISL97673", "muxes", muxes), lane, history);
        registry.addBus(wire);
    }

    Mux add(String name, String bus, int address) {
        return add(new Mux(name, bus, address, MuxPart.PCA9548, 8));
    }

    Mux add(Mux mux) {
        configured.add(mux);
        registry.addMux(mux);
        return mux;
    }

    /** Software starts afresh, with no mux running yet; the hardware stays as it is. */
    void restart() {
        ports.clear();
        registry = new MuxRegistry(this);
        registry.addBus(wire);
    }

    int readId(String port) throws BusException {
        return ports.get(port).readByte(0x2C, 0x03);
    }

    /** What reading the chip behind this port puts on the wire. */
    String trace(String port) throws BusException {
        history.clear();
        assertThat(readId(port)).isEqualTo(0xC8);
        return traffic().replace("R 0x2C 0x03=0xC8", "read");
    }

    String traffic() {
        return history.transfers().stream().map(Object::toString).collect(Collectors.joining(", "));
    }

    Object clashes() {
        return wire.request("{}").get("portClashes");
    }

    @Override
    public Runnable offer(Bus bus) {
        ports.put(bus.name(), bus);
        registry.addBus(bus);
        return () -> {
            ports.remove(bus.name());
            registry.removeBus(bus);
        };
    }

    @Override
    public Collection<Integer> configuredOn(String bus) {
        return configured.stream()
                .filter(mux -> mux.bus().equals(bus))
                .map(Mux::address)
                .toList();
    }

    @Override
    public void show(List<Problem> list) {
        problems = list;
    }
}
