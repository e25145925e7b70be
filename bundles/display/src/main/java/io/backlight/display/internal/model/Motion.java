package io.backlight.display.internal.model;

import io.backlight.api.chip.Output;
import java.util.concurrent.TimeUnit;

/** Something that the light does for a while before it comes to rest. Times are monotonic nanoseconds. */
public sealed interface Motion {
    long remaining(long now);

    long untilNextStep(long now);

    /** The output before the end, given the one after it. */
    Output at(long now, Output rest, Dimmer dimmer);

    /**
     * A fade, even in brightness, so that it follows the display's curve.
     *
     * @param from has a brightness of 0 where the fade starts in the dark
     * @param to 0 where it ends in the dark
     */
    record Fade(DimmingLevel from, double to, long start, long duration) implements Motion {
        /** Steps come 62 times a second, which leaves room to stay above 50 on a busy bus. */
        private static final long STEP = TimeUnit.MILLISECONDS.toNanos(16);

        /** A slow fade steps only as often as it takes to move this far, or by this share of a dim level. */
        private static final double STEP_PERCENT = 0.02;

        private static final double STEP_SHARE = 0.002;

        public double brightness(long now) {
            return now == start
                    ? from.brightness()
                    : from.brightness() + (to - from.brightness()) * (now - start) / duration;
        }

        public DimmingLevel level(long now, Dimmer dimmer) {
            return now == start ? from : dimmer.level(brightness(now), from);
        }

        @Override
        public long remaining(long now) {
            return start + duration - now;
        }

        @Override
        public long untilNextStep(long now) {
            double fine = Math.min(STEP_PERCENT, STEP_SHARE * Math.max(from.brightness(), to));
            long step = Math.max(STEP, (long) (duration * fine / Math.abs(to - from.brightness())));
            return Math.min(remaining(now), step - (now - start) % step);
        }

        @Override
        public Output at(long now, Output rest, Dimmer dimmer) {
            DimmingLevel level = level(now, dimmer);
            return new Output(true, level.pwm(), level.dc(), rest.channels());
        }
    }

    /** Three blinks. Where it can, it darkens by a level of 0, which neither clears a latch nor counts as a start. */
    record Blink(DimmingLevel bright, long start) implements Motion {
        private static final long PHASE = TimeUnit.MILLISECONDS.toNanos(250);
        private static final int PHASES = 7;

        @Override
        public long remaining(long now) {
            return start + PHASES * PHASE - now;
        }

        @Override
        public long untilNextStep(long now) {
            return Math.min(remaining(now), PHASE - (now - start) % PHASE);
        }

        @Override
        public Output at(long now, Output rest, Dimmer dimmer) {
            boolean dark = (now - start) / PHASE % 2 == 0;
            if (dark && dimmer.pwm().min() == 0) {
                return new Output(true, 0, bright.dc(), rest.channels());
            }
            if (dark && dimmer.dc().min() == 0) {
                return new Output(true, bright.pwm(), 0, rest.channels());
            }
            return new Output(!dark, bright.pwm(), bright.dc(), rest.channels());
        }
    }
}
