package io.backlight.transport.pi4j.internal.pwm;

import io.backlight.api.Text;
import io.backlight.transport.pi4j.internal.kernel.DeviceException;
import io.backlight.transport.pi4j.internal.kernel.PinAddress;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds a PWM chip by the device that it belongs to, which unlike its number stays the same from boot to boot. */
public final class PwmChips {
    private static final String PREFIX = "pwmchip";

    private final Path pwmClass;

    public PwmChips(Path pwmClass) {
        this.pwmClass = pwmClass;
    }

    /**
     * The channel as it is numbered now.
     *
     * @param chip {@code pwmchipN}, the name of its device, or a path that leads to either
     */
    public PinAddress find(String chip, int channel) {
        if (chip.matches(PREFIX + "\\d+")) {
            return new PinAddress(number(chip), channel);
        }
        List<String> all = names();
        List<String> found = all.stream().filter(name -> isCalled(name, chip)).toList();
        if (found.size() == 1) {
            return new PinAddress(number(found.get(0)), channel);
        }
        throw DeviceException.unusable((found.isEmpty() ? "no PWM chip is called " : "several PWM chips are called ")
                + Text.quote(chip) + "; "
                + (all.isEmpty()
                        ? "enable the controller in the device tree"
                        : all.stream()
                                .map(name -> name + " " + Text.quote(deviceName(name)))
                                .collect(Collectors.joining(", ", "take one of ", ", or its path in /sys"))));
    }

    /** The chips that are there. */
    public List<String> names() {
        return Stream.of(Objects.requireNonNullElse(pwmClass.toFile().list(), new String[0]))
                .filter(name -> name.matches(PREFIX + "\\d{1,4}"))
                .sorted()
                .toList();
    }

    private boolean isCalled(String name, String wanted) {
        if (!wanted.startsWith("/")) {
            return deviceName(name).equals(wanted);
        }
        Optional<Path> target = real(Path.of(wanted));
        return target.isPresent() && (target.equals(real(pwmClass.resolve(name))) || target.equals(device(name)));
    }

    private String deviceName(String name) {
        return device(name).map(Path::getFileName).map(Path::toString).orElse("");
    }

    private Optional<Path> device(String name) {
        return real(pwmClass.resolve(name).resolve("device"));
    }

    private static Optional<Path> real(Path path) {
        try {
            return Optional.of(path.toRealPath());
        } catch (IOException gone) {
            return Optional.empty();
        }
    }

    private static int number(String name) {
        return Integer.parseInt(name.substring(PREFIX.length()));
    }
}
