package io.backlight.monitor.internal.noise;

import io.backlight.api.Text;
import io.backlight.api.fault.Reading;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Which physical buses are noisy. A bus is judged as a whole, and by each of its displays, since one loose cable behind
 * a mux spoils few of the whole wire's reads. Not thread-safe.
 */
public final class NoisyBuses {
    /** A bus that no display uses for this long cannot prove that it is quiet, and is no longer ours to report. */
    public static final Duration UNUSED_AFTER = Duration.ofMinutes(1);

    /** Told when a bus turns noisy, or stops being so. */
    @FunctionalInterface
    public interface Listener {
        void changed(String bus, boolean noisy, String detail);
    }

    private record Wire(NoiseMeter whole, Map<String, NoiseMeter> displays) {}

    private final Map<String, Wire> wires = new HashMap<>();
    private final Listener listener;

    /** The noisy buses, each with the time at which it was last known to be in use. */
    private final Map<String, Long> noisy = new HashMap<>();

    public NoisyBuses(Listener listener) {
        this.listener = listener;
    }

    /** Takes over a bus that an earlier monitor reported as noisy. */
    public void inherit(String bus, long nowNanos) {
        noisy.put(bus, nowNanos);
    }

    public void accept(String bus, String display, Reading reading, long nowNanos) {
        boolean unconfirmed = reading instanceof Reading.Unconfirmed;
        if (bus.isEmpty() || !(unconfirmed || reading instanceof Reading.Answered)) {
            return;
        }
        Wire wire = wires.computeIfAbsent(bus, name -> new Wire(new NoiseMeter(nowNanos), new HashMap<>()));
        boolean wholeJudged = wire.whole().count(unconfirmed, nowNanos);
        NoiseMeter own = wire.displays().computeIfAbsent(display, name -> new NoiseMeter(nowNanos));
        boolean ownJudged = own.count(unconfirmed, nowNanos);
        if (wholeJudged || (ownJudged && own.isNoisy())) {
            judge(bus, wire, nowNanos);
        }
    }

    /** Forgets displays that have gone or moved, given each watched display's bus. */
    public void review(Map<String, String> busByDisplay, long nowNanos) {
        wires.forEach(
                (bus, wire) -> wire.displays().keySet().removeIf(display -> !bus.equals(busByDisplay.get(display))));
        wires.values().removeIf(wire -> wire.displays().isEmpty());
        noisy.replaceAll((bus, used) -> busByDisplay.containsValue(bus) ? nowNanos : used);
        for (Map.Entry<String, Long> bus : Map.copyOf(noisy).entrySet()) {
            if (nowNanos - bus.getValue() >= UNUSED_AFTER.toNanos()) {
                noisy.remove(bus.getKey());
                listener.changed(bus.getKey(), false, "no display uses bus " + Text.quote(bus.getKey()) + " any more");
            }
        }
    }

    private void judge(String bus, Wire wire, long nowNanos) {
        Optional<String> affected = wire.displays().entrySet().stream()
                .filter(display -> display.getValue().isNoisy())
                .map(Map.Entry::getKey)
                .min(Comparator.naturalOrder());
        if (affected.isPresent() || wire.whole().isNoisy()) {
            if (noisy.put(bus, nowNanos) == null) {
                listener.changed(
                        bus,
                        true,
                        "reads on bus " + Text.quote(bus) + " keep coming back spoiled"
                                + affected.map(name -> ", first those of display " + Text.quote(name))
                                        .orElse("")
                                + "; check its cables, connectors and pull-ups, or lower its clock");
            }
        } else if (wire.whole().isQuiet() && noisy.remove(bus) != null) {
            listener.changed(bus, false, "reads on bus " + Text.quote(bus) + " have been clean for minutes");
        }
    }
}
