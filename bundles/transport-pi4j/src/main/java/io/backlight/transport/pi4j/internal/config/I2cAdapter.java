package io.backlight.transport.pi4j.internal.config;

import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An I2C bus, as configured.
 *
 * @param provider the id of a registered Pi4J provider; empty for the kernel's interface
 */
public record I2cAdapter(String name, Path device, int clockKhz, String provider) {
    private static final Pattern NUMBERED = Pattern.compile("(?i)(?:(?:/dev/)?i2c-?)?(\\d{1,6})");
    private static final Pattern LINK = Pattern.compile("/dev(/\\w[\\w.:-]{0,99}){1,4}");

    /** Use the result only if the settings show no problem afterwards. */
    public static I2cAdapter read(Settings settings) {
        String text = settings.text("device");
        Matcher numbered = NUMBERED.matcher(text);
        Path device = Path.of("/dev");
        if (numbered.matches()) {
            device = device.resolve("i2c-" + Integer.parseInt(numbered.group(1)));
        } else if (LINK.matcher(text).matches()) {
            device = Path.of(text);
        } else {
            settings.refuseValue("device", "an adapter such as /dev/i2c-1, or its number");
        }
        return new I2cAdapter(
                settings.id().name(),
                device,
                settings.integer("clock.khz", 10, 1000),
                settings.optionalText("provider").orElse(""));
    }

    /** The adapter's number, following a link as it stands now; empty if the name leads to no adapter. */
    public OptionalInt number() {
        try {
            Path target = Files.isSymbolicLink(device) ? device.toRealPath() : device;
            String file = String.valueOf(target.getFileName());
            return file.matches("i2c-\\d{1,6}")
                    ? OptionalInt.of(Integer.parseInt(file.substring("i2c-".length())))
                    : OptionalInt.empty();
        } catch (IOException dangling) {
            return OptionalInt.empty();
        }
    }

    boolean isSameAs(I2cAdapter other) {
        return device.equals(other.device) || (number().isPresent() && number().equals(other.number()));
    }

    public String fileName() {
        return new ConfigId(I2cConfig.PID, name).fileName();
    }
}
