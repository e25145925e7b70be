package io.backlight.transport.pi4j.internal.pwm;

import com.pi4j.io.pwm.Pwm;
import com.pi4j.io.pwm.PwmConfig;
import com.pi4j.io.pwm.PwmProviderBase;
import io.backlight.transport.pi4j.internal.kernel.DeviceException;
import io.backlight.transport.pi4j.internal.kernel.PinAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** PWM through {@code /sys/class/pwm}. Addresses are packed {@link PinAddress}es. */
public final class SysfsPwmProvider extends PwmProviderBase {
    private static final long UDEV_WAIT_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final long UDEV_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private final Path pwmClass;

    public SysfsPwmProvider(Path pwmClass) {
        super("backlight-sysfs-pwm", "Linux PWM");
        this.pwmClass = pwmClass;
    }

    /** A channel is never unexported, which would stop it. */
    @Override
    public Pwm create(PwmConfig config) {
        PinAddress pin = PinAddress.unpack(config.address());
        Path chip = pwmClass.resolve("pwmchip" + pin.chip());
        Path channel = chip.resolve("pwm" + pin.line());
        if (!Files.isDirectory(chip)) {
            throw DeviceException.unusable(chip
                    + " does not exist; enable the controller in the device tree, and find its number in " + pwmClass);
        }
        if (!Files.isDirectory(channel)) {
            export(chip, pin.line(), channel);
        }
        Pwm pwm = new SysfsPwm(this, config, channel);
        context.registry().add(pwm);
        return pwm;
    }

    private static void export(Path chip, int line, Path channel) {
        long count = SysfsPwm.number(chip.resolve("npwm"));
        if (line >= count) {
            throw DeviceException.unusable(chip + " has no channel " + line + "; it has 0 to " + (count - 1));
        }
        SysfsPwm.put(chip.resolve("export"), line);
        // The new files belong to root until udev has seen them.
        long end = System.nanoTime() + UDEV_WAIT_NANOS;
        while (!Stream.of("period", "duty_cycle", "enable")
                        .map(channel::resolve)
                        .allMatch(Files::isWritable)
                && end - System.nanoTime() > 0) {
            LockSupport.parkNanos(UDEV_POLL_NANOS);
        }
    }
}
