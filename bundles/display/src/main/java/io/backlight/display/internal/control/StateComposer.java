package io.backlight.display.internal.control;

import io.backlight.api.Channels;
import io.backlight.api.display.DisplayState;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.fault.Health;
import io.backlight.display.internal.model.ControlState;
import io.backlight.display.internal.model.DimmingLevel;
import io.backlight.display.internal.model.Scene;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Puts a display's state together from what its bus and its fault monitor say. Thread-safe. */
final class StateComposer {
    private final InstantSource wallClock;
    private final Runnable onChange;
    private final AtomicBoolean unannounced = new AtomicBoolean();
    private ControlState control;
    private @Nullable Double milliamps;
    private Set<Fault> faults = Set.of();
    private boolean derated;
    private volatile @Nullable DisplayState state;

    /** The state is what to show if the chip cannot be reached from the start. */
    StateComposer(ControlState control, InstantSource wallClock, Runnable onChange) {
        this.control = control;
        this.wallClock = wallClock;
        this.onChange = onChange;
    }

    Optional<DisplayState> get() {
        return Optional.ofNullable(state);
    }

    /** Why the chip cannot be commanded; null if it can, or has not been tried. */
    @Nullable
    String unavailable() {
        DisplayState known = state;
        return known == null ? null : known.unavailable();
    }

    synchronized Channels failedChannels() {
        return Fault.channelsOf(faults);
    }

    /** Whether a look at the chip names a fault that is not yet shown. */
    synchronized boolean isNews(Health health) {
        return !health.failed().without(failedChannels()).isEmpty()
                || (health.thermalShutdown() == Health.Sign.PRESENT
                        && !faults.contains(Fault.of(FaultType.THERMAL_SHUTDOWN)))
                || (health.overcurrent() == Health.Sign.PRESENT && !faults.contains(Fault.of(FaultType.OVERCURRENT)));
    }

    synchronized DisplayState reached(ControlState shown, OptionalDouble current) {
        control = shown;
        milliamps = current.isPresent() ? current.getAsDouble() : null;
        return update(null);
    }

    synchronized void lost(String reason) {
        update(reason);
    }

    synchronized void faults(Set<Fault> active, boolean nowDerated) {
        faults = Set.copyOf(active);
        derated = nowDerated;
        if (state != null) {
            update(unavailable());
        }
    }

    /** Tells listeners of any change. This is a step of its own, so that replies can go first and no lock is held. */
    void announce() {
        if (unannounced.getAndSet(false)) {
            onChange.run();
        }
    }

    private DisplayState update(@Nullable String unavailable) {
        DisplayState known = state;
        if (known != null && known.equals(compose(unavailable, known.time()))) {
            return known;
        }
        DisplayState changed = compose(unavailable, wallClock.instant());
        state = changed;
        unannounced.set(true);
        return changed;
    }

    private DisplayState compose(@Nullable String unavailable, Instant time) {
        Scene scene = control.shown();
        DimmingLevel level = scene.level();
        Scene.Cycle cycle = scene.cycle();
        return new DisplayState(
                unavailable,
                scene.isLit(),
                level.brightness(),
                scene.channels(),
                cycle == null ? null : cycle.sequence(),
                level.pwm(),
                level.dc(),
                milliamps,
                faults,
                derated,
                time,
                control.control(),
                control.until());
    }
}
