package io.backlight.api.display;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request to a display; null means "not given". The display checks ranges and combinations, so a bridge checks
 * only types. A command that gives nothing asks for the state, and checks that the chip answers.
 *
 * <p>Make one with {@link #builder()} or {@link #toBuilder()}, which carry components that later releases add.
 *
 * @param brightness percent
 * @param expiresIn how long after submission it may still be carried out
 * @param step percent points to add to the present level. It stops at 1 % and 100 %, and switches nothing on or off.
 * @param toggle whether to switch to the other state
 * @param holdFor how long the light stays as commanded; then the display shows what it would have shown without it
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
        @Nullable Duration expiresIn,
        @Nullable Double step,
        boolean toggle,
        @Nullable Duration holdFor) {

    /** A command with no step, toggle or hold. */
    public Command(
            @Nullable Boolean on,
            @Nullable Double brightness,
            @Nullable Double transitionSeconds,
            @Nullable Selection channels,
            @Nullable Integer pwm,
            @Nullable Integer dc,
            @Nullable Action action,
            @Nullable Sequence sequence,
            @Nullable Duration expiresIn) {
        this(on, brightness, transitionSeconds, channels, pwm, dc, action, sequence, expiresIn, null, false, null);
    }

    public static Builder builder() {
        return new Builder();
    }

    /** A builder that starts with all that this command gives. */
    public Builder toBuilder() {
        Builder copy = new Builder();
        copy.on = on;
        copy.brightness = brightness;
        copy.transitionSeconds = transitionSeconds;
        copy.channels = channels;
        copy.pwm = pwm;
        copy.dc = dc;
        copy.action = action;
        copy.sequence = sequence;
        copy.expiresIn = expiresIn;
        copy.step = step;
        copy.toggle = toggle;
        copy.holdFor = holdFor;
        return copy;
    }

    /** Something to do once. */
    public enum Action {
        /** Tries failed channels again, leaving the others lit. */
        RETRY,
        /** Clears latched faults, which takes the light off for an instant. */
        CLEAR,
        /** Blinks. */
        IDENTIFY,
        /** Ends a hold, and gives the display back to its schedule or sensor. */
        AUTO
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
        private @Nullable Double step;
        private boolean toggle;
        private @Nullable Duration holdFor;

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

        public Builder step(double value) {
            step = value;
            return this;
        }

        public Builder toggle() {
            toggle = true;
            return this;
        }

        public Builder holdFor(Duration value) {
            holdFor = value;
            return this;
        }

        public Command build() {
            return new Command(
                    on,
                    brightness,
                    transitionSeconds,
                    channels,
                    pwm,
                    dc,
                    action,
                    sequence,
                    expiresIn,
                    step,
                    toggle,
                    holdFor);
        }
    }
}
