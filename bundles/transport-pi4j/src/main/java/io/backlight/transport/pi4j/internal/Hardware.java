package io.backlight.transport.pi4j.internal;

import io.backlight.api.Text;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.Output;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/** Offers the machine's pins, and holds the platform that they share with its buses. */
@Component(service = {Pins.class, Hardware.class})
public final class Hardware implements Pins {
    private final Supplier<Platform> loader;
    private @Nullable Platform platform;
    private boolean closed;

    @Activate
    public Hardware(BundleContext context) {
        this(() -> Pi4jPlatform.ofThisMachine(context));
    }

    Hardware(Supplier<Platform> loader) {
        this.loader = loader;
    }

    @Deactivate
    void deactivate() {
        Platform loaded;
        synchronized (this) {
            closed = true;
            loaded = platform;
        }
        if (loaded != null) {
            loaded.close();
        }
    }

    synchronized Platform platform() throws BusException {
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
        return PinName.parse(pin).isPresent();
    }

    @Override
    public Output output(String pin) throws BusException {
        PinName name = name(pin, false);
        return platform().output(name);
    }

    @Override
    public Input input(String pin) throws BusException {
        PinName name = name(pin, false);
        return platform().input(name);
    }

    @Override
    public Pwm pwm(String pin) throws BusException {
        PinName name = name(pin, true);
        return platform().pwm(name);
    }

    private static PinName name(String pin, boolean pwm) throws BusException {
        return PinName.parse(pin)
                .filter(name -> name.suits(pwm))
                .orElseThrow(() -> new BusException(
                        BusException.Kind.UNUSABLE,
                        Text.quote(pin)
                                + (pwm
                                        ? " is no PWM output; name one as pwmchip0:0"
                                        : " is no GPIO line; name one as gpiochip0:17")));
    }
}
