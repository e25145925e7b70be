package io.backlight.transport.mux.internal.routing;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Simulation;
import io.backlight.api.config.Problem;
import io.backlight.support.bus.TracedBus;
import io.backlight.support.log.Log;
import io.backlight.transport.mux.internal.config.Mux;
import io.backlight.transport.mux.internal.config.MuxTopology;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Offers the ports of each mux for as long as its bus is there. Any thread may call it, and it may be called back from
 * within an offer, as ports are buses too; the steps then queue up, and run in order with no lock held.
 */
public final class MuxRegistry {
    /** What the registry needs from the framework. */
    public interface Container {
        /** Makes a bus known, and returns the step that withdraws it. */
        Runnable offer(Bus bus);

        /** The addresses of the muxes that are configured on this bus, running or not. Called on the bus's lane. */
        Collection<Integer> configuredOn(String bus);

        void show(List<Problem> problems);
    }

    private final Container container;
    private final Queue<Runnable> steps = new ConcurrentLinkedQueue<>();
    private final AtomicInteger pending = new AtomicInteger();
    private final List<Bus> running = new ArrayList<>();
    private final Map<String, Bus> buses = new HashMap<>();
    private final Map<String, PortSelector> selectors = new HashMap<>();
    private final Map<Mux, List<Runnable>> admitted = new LinkedHashMap<>();
    private final Map<Mux, Problem> refused = new LinkedHashMap<>();

    public MuxRegistry(Container container) {
        this.container = container;
    }

    public void addBus(Bus bus) {
        inTurn(() -> {
            running.add(bus);
            choose(bus.name());
        });
    }

    public void removeBus(Bus bus) {
        inTurn(() -> {
            running.remove(bus);
            choose(bus.name());
        });
    }

    /** Of buses that share a name, a real one goes before a simulated one, and then the later before the earlier. */
    private void choose(String name) {
        Bus best = running.stream()
                .filter(bus -> bus.name().equals(name))
                .reduce((earlier, later) ->
                        later instanceof Simulation && !(earlier instanceof Simulation) ? earlier : later)
                .orElse(null);
        if (!Objects.equals(best, buses.get(name))) {
            disconnect(name);
            buses.compute(name, (unused, before) -> best);
            muxesOn(name).forEach(this::connect);
        }
    }

    public void addMux(Mux mux) {
        inTurn(() -> admit(mux));
    }

    /** A mux that is gone for good is closed; one whose bundle merely stops is left as it is. */
    public void removeMux(Mux mux, boolean forGood) {
        inTurn(() -> {
            refused.remove(mux);
            List<Runnable> offers = admitted.remove(mux);
            PortSelector selector = selectors.get(mux.bus());
            if (offers != null) {
                offers.forEach(Runnable::run);
                if (forGood && selector != null) {
                    selector.bus().lane().execute(Lane.Priority.COMMAND, () -> selector.retire(mux.address()));
                }
            }
            List.copyOf(refused.keySet()).forEach(this::admit);
            container.show(List.copyOf(refused.values()));
        });
    }

    /** Config Admin can be written directly, so the validator may not have seen this mux. */
    private void admit(Mux mux) {
        refused.remove(mux);
        Optional<Problem> objection = MuxTopology.objection(mux, admitted.keySet());
        if (objection.isPresent()) {
            refused.put(mux, objection.get());
            container.show(List.copyOf(refused.values()));
        } else {
            admitted.put(mux, new ArrayList<>());
            connect(mux);
        }
    }

    private void connect(Mux mux) {
        Bus bus = buses.get(mux.bus());
        List<Runnable> offers = admitted.get(mux);
        if (bus == null || offers == null) {
            return;
        }
        PortSelector selector =
                selectors.computeIfAbsent(mux.bus(), name -> new PortSelector(bus, () -> container.configuredOn(name)));
        selector.announce(mux.address());
        for (int number = 0; number < mux.ports(); number++) {
            PortBus port = new PortBus(mux, number, selector);
            offers.add(container.offer(new TracedBus(port)));
            offers.add(port::withdraw);
        }
    }

    private void disconnect(String bus) {
        if (selectors.remove(bus) != null) {
            for (Mux mux : muxesOn(bus)) {
                Objects.requireNonNull(admitted.put(mux, new ArrayList<>())).forEach(Runnable::run);
            }
        }
    }

    private List<Mux> muxesOn(String bus) {
        return admitted.keySet().stream().filter(mux -> mux.bus().equals(bus)).toList();
    }

    private void inTurn(Runnable step) {
        steps.add(step);
        if (pending.getAndIncrement() == 0) {
            do {
                try {
                    steps.remove().run();
                } catch (RuntimeException e) {
                    Log.of(MuxRegistry.class).error("A change of muxes or buses failed", e);
                }
            } while (pending.decrementAndGet() > 0);
        }
    }
}
