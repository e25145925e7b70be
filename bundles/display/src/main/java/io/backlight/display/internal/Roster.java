package io.backlight.display.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.chip.ChipDriver;
import io.backlight.api.config.ConfigEntry;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** All displays of the gateway. Any thread may tell it of changes; it works them off on its lane, many at a time. */
final class Roster {
    final Providers providers;
    final Host host;
    final Lane lane;

    private final Memory memory;
    private final InstantSource wallClock;
    private final Map<String, Slot> slots = new ConcurrentSkipListMap<>();
    private final AtomicBoolean reconcileQueued = new AtomicBoolean();

    Roster(Host host, Memory memory, Lane lane, InstantSource wallClock) {
        this.host = host;
        this.memory = memory;
        this.lane = lane;
        this.wallClock = wallClock;
        providers = new Providers(lane::nanoTime);
        lane.execute(Lane.Priority.COMMAND, memory::load);
    }

    /** Adds a display, or edits it. */
    void configure(ConfigEntry entry) {
        lane.execute(Lane.Priority.COMMAND, () -> {
            slots.computeIfAbsent(entry.id().name(), name -> new Slot(entry, this))
                    .candidate
                    .edit(entry);
            changed();
        });
    }

    /** Takes a display away, leaving its chip as it is. Only one that is deleted is also forgotten. */
    void remove(String name, boolean deleted) {
        lane.execute(Lane.Priority.COMMAND, () -> {
            Slot slot = slots.remove(name);
            if (slot != null) {
                slot.close(
                        deleted
                                ? "the display has been deleted"
                                : "the display is being restarted; send the command again");
            }
            if (deleted) {
                memory.forget(name);
            }
            changed();
        });
    }

    /** To be called after any change in {@link #providers}. */
    void changed() {
        if (reconcileQueued.compareAndSet(false, true)) {
            lane.execute(Lane.Priority.COMMAND, this::reconcile);
        }
    }

    /** Stops all use of a service that has been taken out of {@link #providers}, before returning. */
    void withdraw(Object service) {
        for (Slot slot : slots.values()) {
            ManagedDisplay display = slot.display();
            if (display != null) {
                display.withdraw(service);
            }
        }
        changed();
    }

    /** Lets go of every chip as it is, and stores the scenes. The lane must have stopped. */
    void close() {
        slots.values().forEach(slot -> slot.close("the displays are being restarted; send the command again"));
        slots.clear();
        memory.flush();
    }

    ManagedDisplay create(Setup setup) {
        return new ManagedDisplay(setup, memory, lane, wallClock, host::changed);
    }

    /** The name of a running display that a transfer to this one would also reach. */
    @Nullable
    String rivalOf(ManagedDisplay display, Attachment wanted) {
        for (Slot slot : slots.values()) {
            ManagedDisplay other = slot.display();
            Attachment taken = other == null || other.equals(display) ? null : other.attachment();
            if (taken != null && taken.collidesWith(wanted)) {
                return taken.setup().name();
            }
        }
        return null;
    }

    private void reconcile() {
        reconcileQueued.set(false);
        List<ChipDriver> drivers = providers.drivers();
        slots.values().forEach(slot -> slot.reconcile(drivers));
        // A display that has just moved may have made room for one that was looked at before it.
        slots.values().stream().filter(Slot::isBlocked).forEach(slot -> slot.reconcile(drivers));
        host.show(slots.values().stream()
                .flatMap(slot -> slot.problems().stream())
                .toList());
    }
}
