package io.backlight.transport.pi4j.internal.pwm;

import com.pi4j.io.pwm.Pwm;
import com.pi4j.io.pwm.PwmBase;
import com.pi4j.io.pwm.PwmConfig;
import com.pi4j.io.pwm.PwmProvider;
import io.backlight.api.bus.Pins.Wave;
import io.backlight.transport.pi4j.internal.kernel.DeviceException;
import io.backlight.transport.pi4j.internal.kernel.DeviceFile;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** One exported PWM channel. It changes without being stopped, since a gap on EN/PWM resets a backlight chip. */
public final class SysfsPwm extends PwmBase {
    private final Path period;
    private final Path duty;
    private final Path enable;

    /** Polarity can be changed only on a stopped channel, and not on all; so an inverted one is driven as it is. */
    private final boolean inverted;

    SysfsPwm(PwmProvider provider, PwmConfig config, Path channel) {
        super(provider, config);
        period = channel.resolve("period");
        duty = channel.resolve("duty_cycle");
        enable = channel.resolve("enable");
        Path polarityFile = channel.resolve("polarity");
        inverted = Files.exists(polarityFile) && text(polarityFile).equals("inversed");
    }

    /** What is being put out, to the nanosecond, which Pi4J's hertz and per cent cannot say. */
    public Wave wave() {
        if (!isOn()) {
            return Wave.LOW;
        }
        long periodNanos = number(period);
        return new Wave(periodNanos, inverted ? periodNanos - number(duty) : number(duty));
    }

    /** The kernel wants the duty within the period after each write, which sets their order. */
    public void wave(Wave wave) {
        long periodNow = number(period);
        if (wave.periodNanos() > periodNow) {
            put(period, wave.periodNanos());
        }
        put(duty, inverted ? wave.periodNanos() - wave.highNanos() : wave.highNanos());
        if (wave.periodNanos() < periodNow) {
            put(period, wave.periodNanos());
        }
        if (!isOn()) {
            put(enable, 1);
        }
    }

    @Override
    public boolean isOn() {
        return number(enable) != 0;
    }

    @Override
    public Pwm on() {
        long periodNanos = Math.round(1e9 / frequency);
        wave(new Wave(periodNanos, Math.round(periodNanos * (dutyCycle / 100.0))));
        return this;
    }

    @Override
    public Pwm off() {
        put(enable, 0);
        return this;
    }

    static long number(Path file) {
        return Long.parseLong(text(file));
    }

    static void put(Path file, long value) {
        try {
            Files.writeString(
                    file, Long.toString(value), StandardOpenOption.WRITE, StandardOpenOption.TRUNCATE_EXISTING);
        } catch (IOException e) {
            throw failure(file, "did not take " + value, e);
        }
    }

    private static String text(Path file) {
        try {
            return Files.readString(file).strip();
        } catch (IOException e) {
            throw failure(file, "cannot be read", e);
        }
    }

    private static DeviceException failure(Path file, String what, IOException cause) {
        if (cause instanceof AccessDeniedException) {
            return DeviceException.unusable(DeviceFile.forbidden(file));
        }
        return DeviceException.unusable(
                cause instanceof NoSuchFileException
                        ? file + " has gone; check that nothing else unexports the channel"
                        : file + " " + what + " (" + cause.getMessage()
                                + "); check that no kernel driver has the channel, and that it can make this rate");
    }
}
