package io.backlight.transport.pi4j.internal.config;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A pin as configured: a line of a chip, a line's name alone, or {@code pi4j:<provider id>:17}.
 *
 * @param provider the id of a registered Pi4J provider; empty for the kernel's interfaces
 * @param chip such as {@code gpiochip0}, a label or a link; empty where the line's name stands alone
 * @param line a number or a name
 */
public record PinName(String text, String provider, String chip, String line) {
    private static final Pattern NUMBERED_CHIP =
            Pattern.compile("(?i)(?:/dev/|/sys/class/pwm/)?(gpio|pwm)chip(\\d{1,4})");
    private static final Pattern FOREIGN = Pattern.compile("(?i)pi4j:([^:]+):(\\d{1,9})");

    /** What the kernel takes as a label or a line's name, or else a path. A label may have colons in it. */
    private static final Pattern KERNEL = Pattern.compile("(?:([ -~]{1,200}):)?([ -~&&[^:]]{1,31})");

    /** A chip's number with a slip in it, which is not to pass for a label. */
    private static final Pattern MISTYPED_CHIP = Pattern.compile("(?i)(gpio|pwm)?[ _-]?(chip)?[ _-]?\\d{0,4}|pi4j.*");

    public static Optional<PinName> parse(String text) {
        Matcher foreign = FOREIGN.matcher(text);
        if (foreign.matches()) {
            return Optional.of(new PinName(text, foreign.group(1), "", foreign.group(2)));
        }
        Matcher kernel = KERNEL.matcher(text);
        if (!kernel.matches()) {
            return Optional.empty();
        }
        String chip = Objects.requireNonNullElse(kernel.group(1), "");
        Matcher numbered = NUMBERED_CHIP.matcher(chip);
        if (numbered.matches()) {
            chip = numbered.group(1).toLowerCase(Locale.ROOT) + "chip" + Integer.parseInt(numbered.group(2));
        } else if (kernel.group(1) != null && MISTYPED_CHIP.matcher(chip).matches()) {
            return Optional.empty();
        }
        PinName name = new PinName(text, "", chip, kernel.group(2));
        boolean isLineName =
                name.line.matches(".*[A-Za-z].*") && !name.line.matches("(?i)0x\\p{XDigit}+|.*(gpio|pwm)chip.*");
        return isLineName || (name.hasLineNumber() && !chip.isEmpty()) ? Optional.of(name) : Optional.empty();
    }

    /** What to write for a pin of this use. */
    public static String advice(boolean pwm) {
        return pwm
                ? "name one as pwmchip0:0, or by its device as fe20c000.pwm:0 (see ls -l /sys/class/pwm)"
                : "name one as gpiochip0:17, by its chip's label as pinctrl-bcm2711:17, or by its own name"
                        + " (see gpioinfo)";
    }

    /** Whether the name allows this use; a registered provider decides that for itself. */
    public boolean suits(boolean pwm) {
        if (isForeign()) {
            return true;
        }
        return (!hasChipNumber() || chip.startsWith("pwm") == pwm) && (hasLineNumber() || !pwm);
    }

    public boolean isForeign() {
        return !provider.isEmpty();
    }

    public boolean hasChipNumber() {
        return NUMBERED_CHIP.matcher(chip).matches();
    }

    public boolean hasLineNumber() {
        return line.matches("\\d{1,4}");
    }
}
