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
 * @param unavailable why the chip cannot be commanded; null while it can
 * @param brightness the percentage asked for; the last level above 0 while off
 * @param channels those switched on; during a sequence, all that it uses
 * @param milliamps the peak current of one lit channel, computed from RSET; null where RSET is not given
 * @param derated whether the chip has been through a thermal shutdown since its last reset, so that it may run at
 *     less current than {@code milliamps}
 * @param time the wall clock at the last change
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
        Instant time) {
    public DisplayState {
        faults = Set.copyOf(faults);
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
}
