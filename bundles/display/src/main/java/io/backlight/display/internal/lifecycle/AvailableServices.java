package io.backlight.display.internal.lifecycle;

import io.backlight.api.Text;
import io.backlight.api.automation.LevelSource;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Pins;
import io.backlight.api.bus.Simulation;
import io.backlight.api.chip.ChipDriver;
import io.backlight.display.internal.arbiter.Offer;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.support.log.Log;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The buses, drivers, pins, schedules, sensors and brokers that are there now. Thread-safe. */
public final class AvailableServices {
    private static final Log LOG = Log.of(AvailableServices.class);

    private final Map<String, List<Bus>> buses = new HashMap<>();
    private final List<ChipDriver> drivers = new ArrayList<>();
    private final List<Pins> pins = new ArrayList<>();
    private final List<LevelSource> sources = new CopyOnWriteArrayList<>();

    private final LongSupplier clock;
    private int brokers;
    private long brokerlessSince;

    AvailableServices(LongSupplier clock) {
        this.clock = clock;
        brokerlessSince = clock.getAsLong();
    }

    public synchronized void add(Bus bus) {
        List<Bus> named = buses.computeIfAbsent(bus.name(), name -> new ArrayList<>(1));
        named.add(bus);
        // A simulated bus is dropped for good, so that it does not stand in while the real one is being replaced.
        if (!named.stream().allMatch(Simulation.class::isInstance) && named.removeIf(Simulation.class::isInstance)) {
            LOG.warn("The simulated bus " + Text.quote(bus.name())
                    + " has a real bus's name and is not used; rename it");
        }
    }

    public synchronized void remove(Bus bus) {
        buses.computeIfPresent(bus.name(), (name, named) -> named.remove(bus) && named.isEmpty() ? null : named);
    }

    public synchronized void add(ChipDriver driver) {
        drivers.add(driver);
    }

    public synchronized void remove(ChipDriver driver) {
        drivers.remove(driver);
    }

    public synchronized void add(Pins provider) {
        pins.add(provider);
    }

    public synchronized void remove(Pins provider) {
        pins.remove(provider);
    }

    synchronized void brokerCame() {
        brokers++;
    }

    synchronized void brokerWent() {
        brokers--;
        brokerlessSince = clock.getAsLong();
    }

    synchronized List<Bus> buses(String name) {
        return List.copyOf(buses.getOrDefault(name, List.of()));
    }

    void add(LevelSource source) {
        sources.add(source);
    }

    void remove(LevelSource source) {
        sources.remove(source);
    }

    /** What the display's schedule and sensor want. One that fails counts as absent. */
    Offer offerFor(DisplaySetup setup) {
        try {
            return sources.isEmpty() ? Offer.NONE : Offer.of(setup, List.copyOf(sources));
        } catch (RuntimeException | Error e) {
            LOG.about("automation").error("A schedule or sensor failed for display " + Text.quote(setup.name()), e);
            return Offer.NONE;
        }
    }

    synchronized List<ChipDriver> drivers() {
        return List.copyOf(drivers);
    }

    synchronized List<Pins> pins() {
        return List.copyOf(pins);
    }

    /** Null while a broker is connected. */
    synchronized @Nullable Long brokerlessSince() {
        return brokers > 0 ? null : brokerlessSince;
    }
}
