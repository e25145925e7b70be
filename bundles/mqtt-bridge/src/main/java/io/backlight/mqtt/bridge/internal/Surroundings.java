package io.backlight.mqtt.bridge.internal;

import io.backlight.api.Gateway;
import io.backlight.api.bus.Simulation;
import io.backlight.api.config.Problems;
import io.backlight.api.display.Display;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.BridgeExtension;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** The services that a bridge works with, any of which may be absent. It outlasts a change of settings. Thread-safe. */
final class Surroundings {
    /** Told of changes, on any thread; must not block. */
    interface Watcher {
        /** The display came, went or changed. */
        default void displayChanged(String name) {}

        /** Which displays are running or configured may have changed. */
        default void rosterChanged() {}

        /** Another service, or a bundle, came or went. */
        default void factsChanged() {}
    }

    /** The services of one type. */
    final class Services<T> {
        private final List<T> all = new CopyOnWriteArrayList<>();

        void add(T service) {
            all.add(service);
            factsChanged();
        }

        void remove(T service) {
            all.remove(service);
            factsChanged();
        }

        List<T> all() {
            return List.copyOf(all);
        }

        Optional<T> newest() {
            return all.stream().reduce((older, newer) -> newer);
        }
    }

    private final Gateway gateway;
    private final Host host;
    private final Map<String, Display> displays = new ConcurrentSkipListMap<>();
    private final Services<Simulation> simulations = new Services<>();
    private final Services<Problems> problems = new Services<>();
    private final Services<Journal> journals = new Services<>();
    private final Services<FaultMonitor> monitors = new Services<>();
    private final Services<BridgeExtension> extensions = new Services<>();
    private volatile Watcher watcher = new Watcher() {};

    Surroundings(Gateway gateway, Host host) {
        this.gateway = gateway;
        this.host = host;
    }

    void watch(Watcher next) {
        watcher = next;
    }

    void add(Display display) {
        displays.put(display.name(), display);
        displayChanged(display);
        rosterChanged();
    }

    void remove(Display display) {
        displays.remove(display.name(), display);
        displayChanged(display);
        rosterChanged();
    }

    void displayChanged(Display display) {
        watcher.displayChanged(display.name());
    }

    void rosterChanged() {
        watcher.rosterChanged();
    }

    void factsChanged() {
        watcher.factsChanged();
    }

    Gateway gateway() {
        return gateway;
    }

    Host host() {
        return host;
    }

    /** The running displays, in the order of their names. */
    Map<String, Display> displays() {
        return Collections.unmodifiableMap(displays);
    }

    Services<Simulation> simulations() {
        return simulations;
    }

    Services<Problems> problems() {
        return problems;
    }

    Services<Journal> journals() {
        return journals;
    }

    Services<FaultMonitor> monitors() {
        return monitors;
    }

    Services<BridgeExtension> extensions() {
        return extensions;
    }
}
