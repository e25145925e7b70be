package io.backlight.api.display;

import io.backlight.api.Channels;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a display shows. During a fade, this is where the fade ends.
 *
 * <p>Make one with {@link #builder()} or {@link #toBuilder()}, which carry components that later releases add.
 *
 * @param unavailable why the chip cannot be commanded; null while it can
 * @param on false also where a raw command has set the duty or the current to 0
 * @param brightness the percentage asked for; the last level above 0 while off
 * @param channels those switched on; during a sequence, all that it uses
 * @param milliamps the peak current of one lit channel, computed from RSET; null where RSET is not given
 * @param derated whether the chip has been through a thermal shutdown since its last reset, so that it may run at
 *     less current than {@code milliamps}
 * @param time the wall clock at the last change
 * @param control who decides the level
 * @param until when that is due to end; null if it is not
 */
public record DisplayState(
        @Nullable String unavailable,
        boolean on,
        double brightness,
        Channels channels,
        @Nullable Sequence sequence,
        int pwm,
        int dc,
        @Nullable Double milliamps,
        Set<Fault> faults,
        boolean derated,
        Instant time,
        Control control,
        @Nullable Instant until) {
    public DisplayState {
        faults = Set.copyOf(faults);
    }

    /** A state under manual control with no end. */
    public DisplayState(
            @Nullable String unavailable,
            boolean on,
            double brightness,
            Channels channels,
            @Nullable Sequence sequence,
            int pwm,
            int dc,
            @Nullable Double milliamps,
            Set<Fault> faults,
            boolean derated,
            Instant time) {
        this(
                unavailable,
                on,
                brightness,
                channels,
                sequence,
                pwm,
                dc,
                milliamps,
                faults,
                derated,
                time,
                Control.MANUAL,
                null);
    }

    /** Starts from an available display that is off, healthy and under manual control. */
    public static Builder builder() {
        return new Builder();
    }

    public Builder toBuilder() {
        return builder()
                .unavailable(unavailable)
                .on(on)
                .brightness(brightness)
                .channels(channels)
                .sequence(sequence)
                .pwm(pwm)
                .dc(dc)
                .milliamps(milliamps)
                .faults(faults)
                .derated(derated)
                .time(time)
                .control(control)
                .until(until);
    }

    public boolean available() {
        return unavailable == null;
    }

    public Channels failedChannels() {
        return Fault.channelsOf(faults);
    }

    /** The types of the active faults, each once, in a fixed order. */
    public List<FaultType> faultTypes() {
        return faults.stream().map(Fault::type).distinct().sorted().toList();
    }

    /** Channel sets that are lit in turn, each for {@code stepMillis}. */
    public record Sequence(List<Channels> steps, int stepMillis) {
        public Sequence {
            steps = List.copyOf(steps);
        }
    }

    /** Collects the parts of a state. */
    public static final class Builder {
        private @Nullable String unavailable;
        private boolean on;
        private double brightness;
        private Channels channels = Channels.NONE;
        private @Nullable Sequence sequence;
        private int pwm;
        private int dc;
        private @Nullable Double milliamps;
        private Set<Fault> faults = Set.of();
        private boolean derated;
        private Instant time = Instant.EPOCH;
        private Control control = Control.MANUAL;
        private @Nullable Instant until;

        private Builder() {}

        public Builder unavailable(@Nullable String value) {
            unavailable = value;
            return this;
        }

        public Builder on(boolean value) {
            on = value;
            return this;
        }

        public Builder brightness(double value) {
            brightness = value;
            return this;
        }

        public Builder channels(Channels value) {
            channels = value;
            return this;
        }

        public Builder sequence(@Nullable Sequence value) {
            sequence = value;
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

        public Builder milliamps(@Nullable Double value) {
            milliamps = value;
            return this;
        }

        public Builder faults(Set<Fault> value) {
            faults = value;
            return this;
        }

        public Builder derated(boolean value) {
            derated = value;
            return this;
        }

        public Builder time(Instant value) {
            time = value;
            return this;
        }

        public Builder control(Control value) {
            control = value;
            return this;
        }

        public Builder until(@Nullable Instant value) {
            until = value;
            return this;
        }

        public DisplayState build() {
            return new DisplayState(
                    unavailable,
                    on,
                    brightness,
                    channels,
                    sequence,
                    pwm,
                    dc,
                    milliamps,
                    faults,
                    derated,
                    time,
                    control,
                    until);
        }
    }
}
