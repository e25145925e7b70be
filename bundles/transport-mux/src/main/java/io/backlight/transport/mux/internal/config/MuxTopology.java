package io.backlight.transport.mux.internal.config;

import io.backlight.api.Text;
import io.backlight.api.config.Problem;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** How configured muxes hang together, for finding those that cannot work. */
public final class MuxTopology {
    private final Collection<Mux> others;
    private final Map<String, Mux> byPort = new HashMap<>();

    private MuxTopology(Mux mux, Collection<Mux> others) {
        this.others = others;
        Stream.concat(others.stream(), Stream.of(mux))
                .forEach(each -> each.portNames().forEach(port -> byPort.put(port, each)));
    }

    /** Why this mux cannot run beside the others, if it cannot. */
    public static Optional<Problem> objection(Mux mux, Collection<Mux> others) {
        return new MuxTopology(mux, others).objection(mux);
    }

    private Optional<Problem> objection(Mux mux) {
        Set<String> way = busesAbove(mux);
        if (!Collections.disjoint(way, mux.portNames())) {
            return Optional.of(new Problem(
                    mux.fileName(),
                    "bus",
                    Text.quote(mux.bus()) + " is itself behind this mux; name the bus that the mux is wired to"));
        }
        // A mux hears all that is sent on its own bus, and so all that is sent to anything further down.
        return others.stream()
                .filter(other -> other.address() == mux.address())
                .filter(other -> way.contains(other.bus()) || busesAbove(other).contains(mux.bus()))
                .findFirst()
                .map(other -> new Problem(
                        mux.fileName(),
                        "address",
                        Text.hex(mux.address()) + " on bus " + Text.quote(mux.bus()) + " collides with "
                                + other.fileName() + ", on bus " + Text.quote(other.bus())
                                + "; give each mux an address of its own"));
    }

    /** The mux's own bus, and each one from there to the physical bus. */
    private Set<String> busesAbove(Mux mux) {
        Set<String> buses = new HashSet<>();
        Mux at = mux;
        while (at != null && buses.add(at.bus())) {
            at = byPort.get(at.bus());
        }
        return buses;
    }
}
