package io.backlight.display.internal;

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
final class Providers {
    private final Map<String, List<Bus>> buses = new HashMap<>();
    private final List<ChipDriver> drivers = new ArrayList<>();
    private final List<Pins> pins = new ArrayList<>();
    private final LongSupplier clock;
    private int brokers;
    private long brokerlessSince;

    Providers(LongSupplier clock) {
        this.clock = clock;
        brokerlessSince = clock.getAsLong();
    }

    synchronized void add(Bus bus) {
        buses.computeIfAbsent(bus.name(), name -> new ArrayList<>(1)).add(bus);
    }

    synchronized void remove(Bus bus) {
        buses.computeIfPresent(bus.name(), (name, named) -> named.remove(bus) && named.isEmpty() ? null : named);
    }

    synchronized void add(ChipDriver driver) {
        drivers.add(driver);
    }

    synchronized void remove(ChipDriver driver) {
        drivers.remove(driver);
    }

    synchronized void add(Pins provider) {
        pins.add(provider);
    }

    synchronized void remove(Pins provider) {
        pins.remove(provider);
    }

    synchronized void brokerCame() {
        brokers++;
    }

    synchronized void brokerWent() {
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
