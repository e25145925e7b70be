package io.backlight.api.chip;

import io.backlight.api.Channels;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a configured chip can do.
 *
 * @param bus null for a chip that is worked through pins alone
 * @param channelCount how many channels the part has
 * @param wired those that have LEDs on them
 * @param pwm how the duty can be set
 * @param dc how the current can be set; its maximum holds the current limit
 * @param pins the pins that it uses, by configuration key
 * @param details settings in force and figures computed from them, as strings, numbers and booleans
 */
public record ChipSpec(
        String model,
        @Nullable BusUse bus,
        int channelCount,
        Channels wired,
        Range pwm,
        Range dc,
        Map<String, String> pins,
        Map<String, Object> details) {
    /** The top of both levels' scales. */
    public static final int FULL = 255;

    public ChipSpec {
        pins = Collections.unmodifiableMap(new TreeMap<>(pins));
        details = Collections.unmodifiableMap(new TreeMap<>(details));
    }

    /**
     * How a chip uses its bus. A chip that has one can also switch channels, retry them and clear its latches.
     *
     * @param readsPerPoll transfers in a poll of a healthy chip
     * @param readsPerCheck further transfers in a full check
     */
    public record BusUse(int address, int maxClockKhz, int readsPerPoll, int readsPerCheck) {}

    /** The values that a level can take. */
    public record Range(int min, int max) {
        /** A level that the gateway cannot set. */
        public static final Range FIXED = new Range(FULL, FULL);

        public boolean isAdjustable() {
            return min < max;
        }
    }
}
