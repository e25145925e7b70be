package io.backlight.display.internal.store;

import io.backlight.api.Channels;
import io.backlight.display.internal.model.ChannelLayout;
import io.backlight.display.internal.model.Dimmer;
import io.backlight.display.internal.model.DimmingLevel;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.model.Motion;
import io.backlight.display.internal.model.Scene;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A scene, with enough of its setup to tell what it means under another one.
 *
 * @param place see {@link DisplaySetup#place}
 * @param scale see {@link DisplaySetup#scale}
 * @param resumeMillis what was left of a fade, or 0 for a blink, where a clean stop cut one short
 */
record StoredState(
        Scene scene,
        String place,
        String scale,
        Channels wired,
        @Nullable Long resumeMillis) {
    static StoredState of(Scene scene, DisplaySetup setup) {
        return new StoredState(
                scene, setup.place(), setup.scale(), setup.strings().wired(), null);
    }

    /** What is worth storing: nothing that depends on this process's clock. */
    StoredState timeless(@Nullable Long resume) {
        Scene.Cycle cycle = scene.cycle();
        Scene still = new Scene(
                scene.on(),
                scene.level(),
                scene.channels(),
                cycle == null ? null : new Scene.Cycle(cycle.sequence(), 0),
                null);
        return new StoredState(still, place, scale, wired, resume);
    }

    StoredState interrupted(long now) {
        Motion motion = scene.settled(now).motion();
        if (motion == null) {
            return timeless(resumeMillis);
        }
        return timeless(motion instanceof Motion.Fade ? TimeUnit.NANOSECONDS.toMillis(motion.remaining(now)) : 0);
    }

    /** The scene as it carries over to a setup that may have been edited. */
    Scene under(DisplaySetup setup) {
        ChannelLayout strings = setup.strings();
        boolean sameScale = scale.equals(setup.scale());
        Dimmer dimmer = setup.dimmer();
        DimmingLevel level = sameScale
                ? scene.level()
                : dimmer.canDim() ? dimmer.level(scene.level().brightness(), dimmer.full()) : dimmer.full();
        Scene.Cycle cycle = scene.cycle();
        boolean hasBus = setup.chip().bus() != null;
        if (cycle != null && hasBus && cycle.sequence().steps().stream().allMatch(strings::canSwitch)) {
            return new Scene(scene.on(), level, scene.channels(), cycle, sameScale ? scene.motion() : null);
        }
        Channels kept = strings.whole(scene.channels().intersect(strings.wired()));
        boolean all = kept.isEmpty() || scene.channels().equals(wired) || !hasBus;
        return new Scene(scene.on(), level, all ? strings.wired() : kept, null, sameScale ? scene.motion() : null);
    }
}
