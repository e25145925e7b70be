package io.backlight.transport.sim.internal.chip;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The four parts. */
public enum ChipModel {
    ISL97635(Family.EARLY, 8, Map.of(0x08, 0x0F)),
    ISL97635A(Family.EARLY, 6, Map.of(0x08, 0x0F)),
    ISL97673(Family.LATE, 6, Map.of(0x08, 0x7F, 0x0A, 0xFF)),
    ISL97674(Family.LATE, 6, Map.of(0x08, 0xFF, 0x0A, 0xFF, 0x0B, 0xFF));

    /** What the parts of one pair of datasheets share. Times are in microseconds. */
    public enum Family {
        EARLY(100, 80, 0, 1_000, 6_000),
        /** A bad string times out after six PWM cycles, here at 200 Hz. */
        LATE(400, 2_000, 4_000, 8_000, 30_000);

        public final int maxClockKhz;
        final long busReadyNanos;
        final long firstPulseNanos;
        final long softStartNanos;
        final long stringTimeoutNanos;

        Family(int maxClockKhz, long busReady, long firstPulse, long softStart, long stringTimeout) {
            this.maxClockKhz = maxClockKhz;
            busReadyNanos = busReady * 1000;
            firstPulseNanos = firstPulse * 1000;
            softStartNanos = softStart * 1000;
            stringTimeoutNanos = stringTimeout * 1000;
        }
    }

    private static final Pattern ORDER_CODE = Pattern.compile("(?:ISL)?(976\\d\\dA?)(?:IRZ(?:-TK?)?)?");

    public final Family family;
    public final int channels;

    /** The bits that hold a value, in each register whose presence or width depends on the part. */
    @SuppressWarnings("ImmutableEnumChecker")
    private final Map<Integer, Integer> settingBits;

    ChipModel(Family family, int channels, Map<Integer, Integer> settingBits) {
        this.family = family;
        this.channels = channels;
        this.settingBits = settingBits;
    }

    /** Takes the name with or without the ordering suffix, in any letter case. */
    public static Optional<ChipModel> named(String text) {
        Matcher code = ORDER_CODE.matcher(text.toUpperCase(Locale.ROOT));
        return Arrays.stream(values())
                .filter(model -> code.matches() && model.name().equals("ISL" + code.group(1)))
                .findFirst();
    }

    public int allChannels() {
        return (1 << channels) - 1;
    }

    public boolean has(int register) {
        return register <= 0x03 || register == 0x07 || register == 0x09 || settingBits.containsKey(register);
    }

    int settingBits(int register) {
        return settingBits.getOrDefault(register, 0);
    }
}
