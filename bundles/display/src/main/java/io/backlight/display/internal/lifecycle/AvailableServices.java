package io.backlight.display.internal.lifecycle;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.ChipDriver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The buses, drivers, pins and brokers that are there now. Thread-safe. */
public final class AvailableServices {
    private final Map<String, List<Bus>> buses = new HashMap<>();
    private final List<ChipDriver> drivers = new ArrayList<>();
    private final List<Pins> pins = new ArrayList<>();
    private final LongSupplier clock;
    private int brokers;
    private long brokerlessSince;

    AvailableServices(LongSupplier clock) {
        this.clock = clock;
        brokerlessSince = clock.getAsLong();
    }

    public synchronized void add(Bus bus) {
        buses.computeIfAbsent(bus.name(), name -> new ArrayList<>(1)).add(bus);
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

    public synchronized void brokerCame() {
        brokers++;
    }

    public synchronized void brokerWent() {
        brokers--;
        brokerlessSince = clock.getAsLong();
    }

    /** Of several buses with one name, the one that came first. */
    synchronized @Nullable Bus bus(String name) {
        List<Bus> named = buses.get(name);
        return named == null ? null : named.get(0);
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
