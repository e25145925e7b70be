package io.backlight.transport.mux.internal;

import io.backlight.api.Text;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;

/**
 * Keeps at most one port open among all the muxes on one bus. A mux may have any port open until it has been closed
 * from here, since it keeps its setting while software restarts. Used on the bus's lane alone.
 */
final class Selector {
    private static final int NONE = -1;

    private final Bus bus;
    private final Supplier<Collection<Integer>> configured;
    private final Queue<Integer> announced = new ConcurrentLinkedQueue<>();
    private final Set<Integer> known = new HashSet<>();
    private final Set<Integer> maybeOpen = new TreeSet<>();
    private final Set<Integer> absent = new HashSet<>();
    private boolean surveyed;
    private int openAddress = NONE;
    private int openControl;

    /** {@code configured} gives the addresses of all muxes on the bus, also of those that are not running yet. */
    Selector(Bus bus, Supplier<Collection<Integer>> configured) {
        this.bus = bus;
        this.configured = configured;
    }

    Bus bus() {
        return bus;
    }

    /** Takes on a mux whose setting is not known. This alone may be called from any thread. */
    void announce(int address) {
        announced.add(address);
    }

    boolean isMux(int address) {
        takeAnnounced();
        return known.contains(address);
    }

    /** Closes a mux whose configuration was changed or deleted. If that fails, the next select tries again. */
    void retire(int address) {
        takeAnnounced();
        if (!configured.get().contains(address)) {
            known.remove(address);
        }
        doubt();
        try {
            if (maybeOpen.contains(address)) {
                close(address);
            }
        } catch (BusException stillMaybeOpen) {
            // It stays among those that must be closed first.
        }
    }

    /** Opens this port and no other. Returns false if it was taken to be open already, and nothing was sent. */
    boolean select(int address, int control) throws BusException {
        takeAnnounced();
        if (openAddress == address && openControl == control) {
            return false;
        }
        doubt();
        if (!surveyed) {
            configured.get().stream().filter(known::add).forEach(maybeOpen::add);
            surveyed = true;
        }
        for (int other : List.copyOf(maybeOpen)) {
            if (other != address) {
                close(other);
            }
        }
        // A select that fails may have been carried out all the same.
        maybeOpen.add(address);
        try {
            bus.sendByte(address, control);
        } catch (BusException e) {
            throw explained("selecting a port of", address, e);
        }
        absent.remove(address);
        openAddress = address;
        openControl = control;
        return true;
    }

    /** Makes the next select go out on the wire. */
    void doubt() {
        openAddress = NONE;
    }

    private void takeAnnounced() {
        for (Integer address = announced.poll(); address != null; address = announced.poll()) {
            known.add(address);
            maybeOpen.add(address);
            surveyed = false;
            doubt();
        }
    }

    /**
     * A mux that twice gives no answer has no power or is not there, and must not hold up the rest. It is asked again at
     * each change of port, in case it comes back as it was.
     */
    private void close(int address) throws BusException {
        for (int tries = absent.contains(address) ? 1 : 2; tries > 0; tries--) {
            try {
                bus.sendByte(address, MuxPart.ALL_CLOSED);
                maybeOpen.remove(address);
                absent.remove(address);
                return;
            } catch (BusException e) {
                if (e.kind() != BusException.Kind.NO_ANSWER) {
                    throw explained("closing the ports of", address, e);
                }
            }
        }
        absent.add(address);
        if (!known.contains(address)) {
            maybeOpen.remove(address);
        }
    }

    private static BusException explained(String step, int address, BusException cause) {
        return new BusException(
                cause.kind(), step + " the mux at " + Text.hex(address) + " failed: " + cause.getMessage());
    }
}
