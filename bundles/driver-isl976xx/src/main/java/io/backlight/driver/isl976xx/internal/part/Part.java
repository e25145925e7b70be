package io.backlight.driver.isl976xx.internal.part;

import io.backlight.api.Channels;
import io.backlight.api.config.Settings;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The four parts. All answer with one ID, so only configuration can tell which is fitted. */
public enum Part {
    ISL97635(Generation.ISL9763X, 8, 733, 0x07),
    ISL97635A(Generation.ISL9763X, 6, 733, 0x07),
    ISL97673(Generation.ISL9767X, 6, 410.5, 0x7F),
    ISL97674(Generation.ISL9767X, 6, 401.8, 0xFF);

    /** A part's name, with or without the package and reel letters of its order code. */
    private static final Pattern ORDER_CODE =
            Pattern.compile("(?:ISL[ -]?)?(976(?:35A?|73|74))(?:IRZ(?:-T\\w{0,3})?)?", Pattern.CASE_INSENSITIVE);

    public final Generation generation;
    public final int channelCount;

    /** The full current, in amperes, times RSET in ohms. */
    public final double fullScaleVolts;

    private final int configBits;

    Part(Generation generation, int channelCount, double fullScaleVolts, int configBits) {
        this.generation = generation;
        this.channelCount = channelCount;
        this.fullScaleVolts = fullScaleVolts;
        this.configBits = configBits;
    }

    public static Optional<Part> named(String text) {
        Matcher code = ORDER_CODE.matcher(text);
        return code.matches() ? Optional.of(valueOf("ISL" + code.group(1).toUpperCase(Locale.ROOT))) : Optional.empty();
    }

    public boolean has(Register register) {
        return switch (register) {
            case PHASE -> generation == Generation.ISL9767X;
            case PLL -> this == ISL97674;
            default -> true;
        };
    }

    public boolean has(DutyMode mode) {
        return switch (mode) {
            case ANALOG -> generation == Generation.ISL9763X;
            case PINS -> this == ISL97673;
            default -> true;
        };
    }

    /** The bits of a register that mean something. Reserved ones may read as anything. */
    public int definedBits(Register register) {
        return switch (register) {
            case CONTROL -> 0x07;
            case STATUS -> 0x3F;
            case CONFIG -> configBits;
            case CHANNELS -> Channels.first(channelCount).mask();
            default -> 0xFF;
        };
    }

    /** Whether a reset would leave this value in a register that holds a setting. */
    public boolean isAsAtReset(Register register, int value) {
        int reset = switch (register) {
            case CONFIG -> generation.configAtReset;
            case PHASE -> 0;
            case PLL -> PllBits.AT_RESET.bits();
            default -> 0xFF;
        };
        return ((value ^ reset) & definedBits(register)) == 0;
    }

    /** Refuses each of the keys that the user gave, unless this part is among those that have the feature. */
    public boolean offers(Settings settings, Predicate<Part> feature, String... keys) {
        if (feature.test(this)) {
            return true;
        }
        String others = Arrays.stream(values()).filter(feature).map(Part::name).collect(Collectors.joining(", "));
        for (String key : keys) {
            if (settings.has(key)) {
                settings.refuse(
                        key,
                        "the " + this + " has no such setting; remove the line (parts that have it: " + others + ")");
            }
        }
        return false;
    }
}
