package io.backlight.display.internal.lifecycle;

import io.backlight.api.automation.LevelSource;
import io.backlight.api.bus.Lane;
import io.backlight.api.chip.ChipDriver;
import io.backlight.api.config.ConfigEntry;
import io.backlight.display.internal.arbiter.Offer;
import io.backlight.display.internal.arbiter.Situation;
import io.backlight.display.internal.control.ChipAttachment;
import io.backlight.display.internal.control.ManagedDisplay;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.store.DisplayStateStore;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** All displays of the gateway. Any thread may tell it of changes; it works them off on its lane, many at a time. */
public final class DisplayRegistry {
    public final AvailableServices providers;
    public final DisplayFramework framework;
    public final Lane lane;

    private final DisplayStateStore store;
    private final InstantSource wallClock;
    private final Map<String, DisplayLifecycle> lifecycles = new ConcurrentSkipListMap<>();
    private final Runnable review = this::review;
    private final AtomicBoolean reconcileQueued = new AtomicBoolean();

    public DisplayRegistry(DisplayFramework framework, DisplayStateStore store, Lane lane, InstantSource wallClock) {
        this.framework = framework;
        this.store = store;
        this.lane = lane;
        this.wallClock = wallClock;
        providers = new AvailableServices(lane::nanoTime);
        lane.execute(Lane.Priority.COMMAND, store::load);
    }

    /** Adds a display, or edits it. */
    public void configure(ConfigEntry entry) {
        lane.execute(Lane.Priority.COMMAND, () -> {
            store.claim(entry.id().name());
            lifecycles
                    .computeIfAbsent(entry.id().name(), name -> new DisplayLifecycle(entry, this))
                    .config
                    .edit(entry);
            changed();
        });
    }

    /** Takes a display away, leaving its chip as it is. Its state is kept for a while, in case it comes back. */
    public void remove(String name, boolean deleted) {
        lane.execute(Lane.Priority.COMMAND, () -> {
            DisplayLifecycle lifecycle = lifecycles.remove(name);
            if (lifecycle != null) {
                lifecycle.close(
                        deleted
                                ? "the display has been deleted"
                                : "the display is being restarted; send the command again");
            }
            store.release(name);
            changed();
        });
    }

    /** To be called after any change in {@link #providers}. */
    public void changed() {
        if (reconcileQueued.compareAndSet(false, true)) {
            lane.execute(Lane.Priority.COMMAND, this::reconcile);
        }
    }

    public void add(LevelSource source) {
        source.addListener(review);
        providers.add(source);
        review();
    }

    public void remove(LevelSource source) {
        providers.remove(source);
        review();
        source.removeListener(review);
    }

    public void brokerCame() {
        providers.brokerCame();
        changed();
        review();
    }

    public void brokerWent() {
        providers.brokerWent();
        changed();
    }

    /** Stops all use of a service that has been taken out of {@link #providers}, before returning. */
    public void withdraw(Object service) {
        for (DisplayLifecycle lifecycle : lifecycles.values()) {
            ManagedDisplay display = lifecycle.display();
            if (display != null) {
                display.withdraw(service);
            }
        }
        changed();
    }

    /** Lets go of every chip as it is, and stores the scenes. The lane must have stopped. */
    public void close() {
        lifecycles
                .values()
                .forEach(lifecycle -> lifecycle.close("the displays are being restarted; send the command again"));
        lifecycles.clear();
        store.flush();
    }

    ManagedDisplay create(DisplaySetup setup) {
        return new ManagedDisplay(setup, store, lane, wallClock, this::situation, framework::changed);
    }

    /** The name of a running display that a transfer to this one would also reach. */
    @Nullable
    String rivalOf(ManagedDisplay display, ChipAttachment wanted) {
        for (DisplayLifecycle lifecycle : lifecycles.values()) {
            ManagedDisplay other = lifecycle.display();
            ChipAttachment taken = other == null || other.equals(display) ? null : other.attachment();
            if (taken != null && taken.collidesWith(wanted)) {
                return taken.setup().name();
            }
        }
        return null;
    }

    private Situation situation(DisplaySetup setup) {
        Offer offer = providers.offerFor(setup);
        return new Situation(lane.nanoTime(), wallClock.instant(), offer, providers.brokerlessSince() == null);
    }

    private void review() {
        lane.execute(
                Lane.Priority.COMMAND,
                () -> lifecycles.values().stream()
                        .map(DisplayLifecycle::display)
                        .filter(Objects::nonNull)
                        .forEach(ManagedDisplay::review));
    }

    private void reconcile() {
        reconcileQueued.set(false);
        List<ChipDriver> drivers = providers.drivers();
        lifecycles.values().forEach(lifecycle -> lifecycle.reconcile(drivers));
        // A display that has just moved may have made room for one that was looked at before it.
        lifecycles.values().stream()
                .filter(DisplayLifecycle::isBlocked)
                .forEach(lifecycle -> lifecycle.reconcile(drivers));
        framework.show(lifecycles.values().stream()
                .flatMap(lifecycle -> lifecycle.problems().stream())
                .toList());
    }
}
