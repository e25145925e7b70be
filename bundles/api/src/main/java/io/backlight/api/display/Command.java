package io.backlight.api.display;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request to a display; null means "not given". The display checks ranges and combinations, so a bridge checks
 * only types. A command that gives nothing asks for the state, and checks that the chip answers.
 *
 * @param brightness percent
 * @param expiresIn how long after submission it may still be carried out
 */
public record Command(
        @Nullable Boolean on,
        @Nullable Double brightness,
        @Nullable Double transitionSeconds,
        @Nullable Selection channels,
        @Nullable Integer pwm,
        @Nullable Integer dc,
        @Nullable Action action,
        @Nullable Sequence sequence,
        @Nullable Duration expiresIn) {

    public static Builder builder() {
        return new Builder();
    }

    /** Something to do once. */
    public enum Action {
        /** Tries failed channels again, leaving the others lit. */
        RETRY,
        /** Clears latched faults, which takes the light off for an instant. */
        CLEAR,
        /** Blinks. */
        IDENTIFY
    }

    /** Channels by number, and by the names of configured sets. */
    public record Selection(List<Integer> numbers, List<String> names) {
        public Selection {
            numbers = List.copyOf(numbers);
            names = List.copyOf(names);
        }

        public static Selection of(Integer... numbers) {
            return new Selection(List.of(numbers), List.of());
        }
    }

    /** Channel sets to light in turn until a command gives other channels. */
    public record Sequence(List<Selection> steps, int stepMillis) {
        public Sequence {
            steps = List.copyOf(steps);
        }
    }

    /** Collects the parts of a command. */
    public static final class Builder {
        private @Nullable Boolean on;
        private @Nullable Double brightness;
        private @Nullable Double transitionSeconds;
        private @Nullable Selection channels;
        private @Nullable Integer pwm;
        private @Nullable Integer dc;
        private @Nullable Action action;
        private @Nullable Sequence sequence;
        private @Nullable Duration expiresIn;

        private Builder() {}

        public Builder on(boolean value) {
            on = value;
            return this;
        }

        public Builder brightness(double percent) {
            brightness = percent;
            return this;
        }

        public Builder transitionSeconds(double value) {
            transitionSeconds = value;
            return this;
        }

        public Builder channels(Selection value) {
            channels = value;
            return this;
        }

        public Builder pwm(int value) {
            pwm = value;
            return this;
        }

        public Builder dc(int value) {
            dc = value;
            return this;
        }

        public Builder action(Action value) {
            action = value;
            return this;
        }

        public Builder sequence(Sequence value) {
            sequence = value;
            return this;
        }

        public Builder expiresIn(Duration value) {
            expiresIn = value;
            return this;
        }

        public Command build() {
            return new Command(on, brightness, transitionSeconds, channels, pwm, dc, action, sequence, expiresIn);
        }
    }
}
