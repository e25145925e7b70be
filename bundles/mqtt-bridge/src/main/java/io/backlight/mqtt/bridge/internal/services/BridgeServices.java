package io.backlight.mqtt.bridge.internal.services;

import io.backlight.api.Gateway;
import io.backlight.api.InstalledUpdate;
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
public final class BridgeServices {
    /** Told of changes, on any thread; must not block. */
    public interface Watcher {
        /** The display came, went or changed. */
        default void displayChanged(String name) {}

        /** Which displays are running or configured may have changed. */
        default void directoryChanged() {}

        /** Another service, or a bundle, came or went. */
        default void factsChanged() {}
    }

    /** The services of one type. */
    public final class Services<T> {
        private final List<T> all = new CopyOnWriteArrayList<>();

        public void add(T service) {
            all.add(service);
            factsChanged();
        }

        public void remove(T service) {
            all.remove(service);
            factsChanged();
        }

        public List<T> all() {
            return List.copyOf(all);
        }

        public Optional<T> newest() {
            return all.stream().reduce((older, newer) -> newer);
        }
    }

    private final Gateway gateway;
    private final FrameworkView framework;
    private final Map<String, Display> displays = new ConcurrentSkipListMap<>();
    private final Services<Simulation> simulations = new Services<>();
    private final Services<Problems> problems = new Services<>();
    private final Services<InstalledUpdate> updates = new Services<>();
    private final Services<Journal> journals = new Services<>();
    private final Services<FaultMonitor> monitors = new Services<>();
    private final Services<BridgeExtension> extensions = new Services<>();
    private volatile Watcher watcher = new Watcher() {};

    public BridgeServices(Gateway gateway, FrameworkView framework) {
        this.gateway = gateway;
        this.framework = framework;
    }

    public void watch(Watcher next) {
        watcher = next;
    }

    public void add(Display display) {
        displays.put(display.name(), display);
        displayChanged(display);
        directoryChanged();
    }

    public void remove(Display display) {
        displays.remove(display.name(), display);
        displayChanged(display);
        directoryChanged();
    }

    public void displayChanged(Display display) {
        watcher.displayChanged(display.name());
    }

    public void directoryChanged() {
        watcher.directoryChanged();
    }

    public void factsChanged() {
        watcher.factsChanged();
    }

    public Gateway gateway() {
        return gateway;
    }

    public FrameworkView framework() {
        return framework;
    }

    /** The running displays, in the order of their names. */
    public Map<String, Display> displays() {
        return Collections.unmodifiableMap(displays);
    }

    public Services<Simulation> simulations() {
        return simulations;
    }

    public Services<Problems> problems() {
        return problems;
    }

    public Services<InstalledUpdate> updates() {
        return updates;
    }

    public Services<Journal> journals() {
        return journals;
    }

    public Services<FaultMonitor> monitors() {
        return monitors;
    }

    public Services<BridgeExtension> extensions() {
        return extensions;
    }
}
