package io.backlight.transport.mux.internal.routing;

import io.backlight.api.Text;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.support.log.Log;
import io.backlight.transport.mux.internal.config.MuxPart;
import java.util.ArrayList;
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
 * from here, since it keeps its setting while software restarts. It never reads a control register, so no corrupt read
 * can mislead it. Used on the bus's lane alone.
 */
final class PortSelector {
    private static final Log LOG = Log.of(PortSelector.class);
    private static final int NONE = -1;

    /** How often a mux must fail, each time right after another has answered, to count as absent. */
    private static final int PROOFS_OF_ABSENCE = 2;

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
    PortSelector(Bus bus, Supplier<Collection<Integer>> configured) {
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
                tryToClose(address);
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
        closeAllBut(address);
        // A select that fails may have been carried out all the same.
        maybeOpen.add(address);
        try {
            bus.sendByte(address, control);
        } catch (BusException e) {
            throw explained("selecting a port of", address, e);
        }
        answered(address);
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
     * A mux that has no power must not hold up the rest, yet adapters report it just as they report a disturbed wire. So
     * it counts as absent only if it goes on failing between transfers that the wanted mux takes. An absent mux is asked
     * again at each change of port, in case it comes back as it was.
     */
    private void closeAllBut(int wanted) throws BusException {
        List<Integer> silent = new ArrayList<>(maybeOpen);
        silent.remove(Integer.valueOf(wanted));
        silent = stillSilent(silent);
        for (int proofs = 0; !silent.isEmpty() && proofs < proofsNeeded(silent); proofs++) {
            try {
                bus.sendByte(wanted, MuxPart.ALL_CLOSED);
            } catch (BusException e) {
                throw explained("closing the ports of", wanted, e);
            }
            silent = stillSilent(silent);
        }
        for (int address : silent) {
            if (!known.contains(address)) {
                maybeOpen.remove(address);
                absent.remove(address);
            } else if (absent.add(address)) {
                LOG.warn(place(address) + " does not answer; the other muxes go on without it");
            }
        }
    }

    private int proofsNeeded(List<Integer> silent) {
        return absent.containsAll(silent) ? 1 : PROOFS_OF_ABSENCE;
    }

    private List<Integer> stillSilent(List<Integer> addresses) throws BusException {
        List<Integer> silent = new ArrayList<>(0);
        for (int address : addresses) {
            if (!tryToClose(address)) {
                silent.add(address);
            }
        }
        return silent;
    }

    private boolean tryToClose(int address) throws BusException {
        try {
            bus.sendByte(address, MuxPart.ALL_CLOSED);
        } catch (BusException e) {
            if (e.kind() == BusException.Kind.UNUSABLE) {
                throw explained("closing the ports of", address, e);
            }
            LOG.debug(() -> place(address) + " did not close: " + e.getMessage());
            return false;
        }
        maybeOpen.remove(address);
        answered(address);
        return true;
    }

    private void answered(int address) {
        if (absent.remove(address)) {
            LOG.info(place(address) + " answers again");
        }
    }

    private String place(int address) {
        return "The mux at " + Text.hex(address) + " on bus " + Text.quote(bus.name());
    }

    private static BusException explained(String step, int address, BusException cause) {
        return new BusException(
                cause.kind(), step + " the mux at " + Text.hex(address) + " failed: " + cause.getMessage());
    }
}
