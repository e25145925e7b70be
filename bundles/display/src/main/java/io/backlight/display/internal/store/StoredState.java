package io.backlight.display.internal.store;

import io.backlight.api.Channels;
import io.backlight.display.internal.model.AutomationLink;
import io.backlight.display.internal.model.ChannelLayout;
import io.backlight.display.internal.model.ControlState;
import io.backlight.display.internal.model.Dimmer;
import io.backlight.display.internal.model.DimmingLevel;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.model.Hold;
import io.backlight.display.internal.model.Motion;
import io.backlight.display.internal.model.Scene;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A display's state, with enough of its setup to tell what it means under another one.
 *
 * @param place see {@link DisplaySetup#place}
 * @param scale see {@link DisplaySetup#scale}
 * @param resume null if the chip was left at rest
 */
record StoredState(
        ControlState state,
        String place,
        String scale,
        Channels wired,
        @Nullable Resume resume) {
    /**
     * Says that the chip may have been left on its way to the scene, so that the next start must take it there.
     *
     * @param millis how long the way takes; 0 for one step
     * @param from the brightness at which that time began; null if it is where the chip was left
     * @param clearing whether faults were being cleared, which for a moment looks like a reset
     */
    record Resume(long millis, @Nullable Double from, boolean clearing) {
        static final Resume AT_ONCE = new Resume(0, null, false);
    }

    static StoredState of(ControlState state, DisplaySetup setup) {
        return new StoredState(
                state, setup.place(), setup.scale(), setup.layout().wired(), null);
    }

    /** What to store while the process runs: nothing that changes as time passes. */
    StoredState forDisk() {
        Motion motion = state.commandedMotion();
        if (motion instanceof Motion.Fade fade) {
            return timeless(
                    state.hold(),
                    new Resume(
                            TimeUnit.NANOSECONDS.toMillis(fade.duration()),
                            fade.from().brightness(),
                            false));
        }
        return timeless(state.hold(), motion == null ? resume : Resume.AT_ONCE);
    }

    /** What to store at a clean stop, which knows how much is left of a fade and of a hold. */
    StoredState interrupted(long now) {
        Hold hold = state.hold();
        Hold left = hold == null
                ? null
                : Hold.stored(hold.beneath(), hold.until(), Duration.ofNanos(Math.max(0, hold.remaining(now))));
        Motion motion = state.commandedMotion();
        if (motion == null) {
            return timeless(left, resume);
        }
        long millis = motion instanceof Motion.Fade ? TimeUnit.NANOSECONDS.toMillis(motion.remaining(now)) : 0;
        return timeless(left, new Resume(Math.max(0, millis), null, false));
    }

    StoredState resuming(@Nullable Resume value) {
        return new StoredState(state, place, scale, wired, value);
    }

    /**
     * Whether a start would follow this against what it finds on the chip. If not, the chip is believed, so that this
     * may safely be out of date.
     */
    boolean overrulesChip() {
        return resume != null || state.isTemporary();
    }

    boolean hasSetupOf(StoredState other) {
        return place.equals(other.place) && scale.equals(other.scale) && wired.equals(other.wired);
    }

    boolean hasSourcesOf(StoredState other) {
        AutomationLink link = state.automation();
        AutomationLink others = other.state.automation();
        return link != null && others != null && link.sources().equals(others.sources());
    }

    /** The state as it carries over to a setup that may have been edited. */
    ControlState under(DisplaySetup setup) {
        AutomationLink link = state.automation();
        return state.map(scene -> under(scene, setup)).withAutomation(link == null ? null : link.withFollowed(null));
    }

    private Scene under(Scene scene, DisplaySetup setup) {
        ChannelLayout layout = setup.layout();
        boolean sameScale = scale.equals(setup.scale());
        Dimmer dimmer = setup.dimmer();
        DimmingLevel level = sameScale
                ? scene.level()
                : dimmer.canDim() ? dimmer.level(scene.level().brightness(), dimmer.full()) : dimmer.full();
        boolean on = sameScale ? scene.on() : scene.isLit();
        Scene.Cycle cycle = scene.cycle();
        boolean hasBus = setup.chip().bus() != null;
        if (cycle != null && hasBus && cycle.sequence().steps().stream().allMatch(layout::canSwitch)) {
            return new Scene(on, level, scene.channels(), cycle, sameScale ? scene.motion() : null);
        }
        Channels kept = layout.whole(scene.channels().intersect(layout.wired()));
        boolean all = kept.isEmpty() || scene.channels().equals(wired) || !hasBus;
        return new Scene(on, level, all ? layout.wired() : kept, null, sameScale ? scene.motion() : null);
    }

    private StoredState timeless(@Nullable Hold hold, @Nullable Resume value) {
        AutomationLink link = state.automation();
        ControlState still = new ControlState(
                state.scene().timeless(),
                link == null ? null : link.timeless(),
                hold == null ? null : Hold.stored(hold.beneath(), hold.until(), hold.longest()),
                state.failSafe(),
                false);
        return new StoredState(still, place, scale, wired, value);
    }
}
