package io.backlight.transport.sim.internal;

import java.util.ArrayList;
import java.util.List;

/** Everything that has happened on a simulated bus, for tests. It grows until it is cleared. Thread-safe. */
public final class History implements BoardListener {
    private final List<Light> lights = new ArrayList<>();
    private final List<Transfer> transfers = new ArrayList<>();

    @Override
    public synchronized void lightChanged(Light light) {
        lights.add(light);
    }

    @Override
    public synchronized void transferred(Transfer transfer) {
        transfers.add(transfer);
    }

    /** Each change of level or of the lit strings, on any chip. */
    public synchronized List<Light> lights() {
        return List.copyOf(lights);
    }

    public List<Double> levels() {
        return lights().stream().map(Light::level).toList();
    }

    public synchronized List<Transfer> transfers() {
        return List.copyOf(transfers);
    }

    public List<Transfer> writes() {
        return transfers().stream().filter(Transfer::write).toList();
    }

    public synchronized void clear() {
        lights.clear();
        transfers.clear();
    }
}
