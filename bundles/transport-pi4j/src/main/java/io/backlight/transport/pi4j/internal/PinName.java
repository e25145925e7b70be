package io.backlight.transport.pi4j.internal;

import io.backlight.transport.pi4j.internal.linux.PinAddress;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A pin as configured: {@code gpiochip0:17}, {@code pwmchip0:1} or {@code pi4j:<provider id>:17}.
 *
 * @param provider the id of a registered Pi4J provider; empty for the kernel's interfaces
 * @param address the pin's number for Pi4J
 */
record PinName(String text, String provider, int address) {
    private static final Pattern KERNEL =
            Pattern.compile("(?i)(?:/dev/|/sys/class/pwm/)?(?:gpio|pwm)chip(\\d{1,4}):(\\d{1,4})");
    private static final Pattern FOREIGN = Pattern.compile("(?i)pi4j:([^:]+):(\\d{1,9})");

    static Optional<PinName> parse(String text) {
        Matcher kernel = KERNEL.matcher(text);
        if (kernel.matches()) {
            PinAddress pin = new PinAddress(Integer.parseInt(kernel.group(1)), Integer.parseInt(kernel.group(2)));
            return Optional.of(new PinName(text, "", pin.packed()));
        }
        Matcher foreign = FOREIGN.matcher(text);
        return foreign.matches()
                ? Optional.of(new PinName(text, foreign.group(1), Integer.parseInt(foreign.group(2))))
                : Optional.empty();
    }

    /** Whether the name allows this use; a registered provider decides that for itself. */
    boolean suits(boolean pwm) {
        return !provider.isEmpty() || pwm == text.toLowerCase(Locale.ROOT).contains("pwmchip");
    }
}
