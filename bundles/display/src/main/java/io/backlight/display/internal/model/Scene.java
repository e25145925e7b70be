package io.backlight.display.internal.model;

import io.backlight.api.Channels;
import io.backlight.api.chip.Output;
import io.backlight.api.display.DisplayState;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What a display should show, at every moment from now on. Times are monotonic nanoseconds.
 *
 * @param level where any fade ends; kept while off
 * @param channels during a sequence, all that it uses
 */
public record Scene(
        boolean on,
        DimmingLevel level,
        Channels channels,
        @Nullable Cycle cycle,
        @Nullable Motion motion) {
    /** A sequence of channel sets that began at {@code start}. */
    public record Cycle(DisplayState.Sequence sequence, long start) {
        private long stepNanos() {
            return TimeUnit.MILLISECONDS.toNanos(sequence.stepMillis());
        }

        Channels at(long now) {
            return sequence.steps()
                    .get(Math.floorMod(
                            Math.floorDiv(now - start, stepNanos()),
                            sequence.steps().size()));
        }

        long untilNextStep(long now) {
            return stepNanos() - Math.floorMod(now - start, stepNanos());
        }
    }

    public static Scene steady(boolean on, DimmingLevel level, Channels channels) {
        return new Scene(on, level, channels, null, null);
    }

    public Scene switched(boolean value) {
        return new Scene(value, level, channels, cycle, null);
    }

    public Scene moving(@Nullable Motion value) {
        return new Scene(on, level, channels, cycle, value);
    }

    /** The scene without a motion that is over. */
    public Scene settled(long now) {
        return motion != null && motion.remaining(now) <= 0 ? moving(null) : this;
    }

    public Output at(long now, Dimmer dimmer) {
        Output rest = new Output(on, level.pwm(), level.dc(), cycle == null ? channels : cycle.at(now));
        return motion == null || motion.remaining(now) <= 0 ? rest : motion.at(now, rest, dimmer);
    }

    /** How long until the output may change by itself; empty if it never will. */
    public OptionalLong untilNextStep(long now) {
        long wait = motion == null ? Long.MAX_VALUE : Math.max(0, motion.untilNextStep(now));
        if (cycle != null && (on || motion != null)) {
            wait = Math.min(wait, cycle.untilNextStep(now));
        }
        return wait == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(wait);
    }

    /** Whether it comes to rest with light: a raw command may have set the duty or the current to 0. */
    public boolean isLit() {
        return on && level.product() > 0;
    }

    public Scene withLevel(DimmingLevel value) {
        return new Scene(on, value, channels, cycle, motion);
    }

    public Scene withChannelsOf(Scene other) {
        return new Scene(on, level, other.channels, other.cycle, motion);
    }

    /** This scene, reached by a fade from what another shows now. */
    public Scene fadingFrom(Scene before, long now, long duration, Dimmer dimmer) {
        DimmingLevel from;
        if (before.settled(now).motion instanceof Motion.Fade running) {
            from = running.level(now, dimmer);
        } else if (before.isLit()) {
            from = before.level;
        } else if (on) {
            from = dimmer.level(0, level);
        } else {
            return moving(null);
        }
        return moving(new Motion.Fade(from, on ? level.brightness() : 0, now, duration));
    }

    /** The scene with nothing that depends on this process's clock. */
    public Scene timeless() {
        return new Scene(on, level, channels, cycle == null ? null : new Cycle(cycle.sequence(), 0), null);
    }
}
