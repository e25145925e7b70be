package io.backlight.transport.pi4j.internal;

import io.backlight.api.Text;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.Output;
import io.backlight.transport.pi4j.internal.access.HardwareAccess;
import io.backlight.transport.pi4j.internal.access.Pi4jAccess;
import io.backlight.transport.pi4j.internal.config.PinName;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/** Offers the machine's pins, and holds the platform that they share with its buses. */
@Component(service = {Pins.class, LinuxPins.class})
public final class LinuxPins implements Pins {
    private final Supplier<HardwareAccess> loader;
    private final boolean checking;
    private @Nullable HardwareAccess platform;
    private boolean closed;

    @Activate
    public LinuxPins(BundleContext context) {
        this(() -> Pi4jAccess.ofThisMachine(context), Boolean.parseBoolean(context.getProperty("backlight.check")));
    }

    /** Names are looked up beforehand only while {@code checking}: a running gateway must wait for a chip that is late. */
    LinuxPins(Supplier<HardwareAccess> loader, boolean checking) {
        this.checking = checking;
        this.loader = loader;
    }

    @Deactivate
    void deactivate() {
        HardwareAccess loaded;
        synchronized (this) {
            closed = true;
            loaded = platform;
        }
        if (loaded != null) {
            loaded.close();
        }
    }

    synchronized HardwareAccess platform() throws BusException {
        if (closed) {
            throw new BusException(BusException.Kind.UNUSABLE, "the Linux transport has been stopped");
        }
        if (platform == null) {
            platform = loader.get();
        }
        return platform;
    }

    @Override
    public boolean serves(String pin) {
        return PinName.parse(pin)
                .filter(name -> name.isForeign() || name.hasChipNumber())
                .isPresent();
    }

    /** The simulator's pins are served only while their bus runs. */
    @Override
    public boolean mayServe(String pin) {
        return !pin.toLowerCase(Locale.ROOT).startsWith("sim:");
    }

    @Override
    public Optional<String> objection(String key, String pin) {
        boolean pwm = key.endsWith("pwm");
        if (!pwm && !key.endsWith("gpio")) {
            return PinName.parse(pin).isPresent()
                    ? Optional.empty()
                    : Optional.of(Text.quote(pin) + " is no pin; " + PinName.advice(false));
        }
        try {
            PinName name = name(pin, pwm);
            if (checking) {
                platform().check(name, pwm);
            }
            return Optional.empty();
        } catch (BusException e) {
            return Optional.ofNullable(e.getMessage());
        }
    }

    @Override
    public Output output(String pin) throws BusException {
        PinName name = name(pin, false);
        return new ReopeningPin.Output(pin, () -> platform().output(name));
    }

    @Override
    public Input input(String pin) throws BusException {
        PinName name = name(pin, false);
        return new ReopeningPin.Input(pin, () -> platform().input(name));
    }

    @Override
    public Pwm pwm(String pin) throws BusException {
        PinName name = name(pin, true);
        return new ReopeningPin.Pwm(pin, () -> platform().pwm(name));
    }

    private static PinName name(String pin, boolean pwm) throws BusException {
        return PinName.parse(pin)
                .filter(name -> name.suits(pwm))
                .orElseThrow(() -> new BusException(
                        BusException.Kind.UNUSABLE,
                        Text.quote(pin) + (pwm ? " is no PWM output; " : " is no GPIO line; ") + PinName.advice(pwm)));
    }
}
