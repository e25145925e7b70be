package io.backlight.transport.pi4j.internal.access;

import com.pi4j.io.IOType;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.i2c.I2C;
import com.pi4j.io.pwm.Pwm;
import com.pi4j.io.pwm.PwmType;
import com.pi4j.provider.Provider;
import io.backlight.api.Text;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Pins;
import io.backlight.transport.pi4j.internal.config.I2cAdapter;
import io.backlight.transport.pi4j.internal.config.PinName;
import io.backlight.transport.pi4j.internal.gpio.GpioChips;
import io.backlight.transport.pi4j.internal.gpio.GpioInputProvider;
import io.backlight.transport.pi4j.internal.gpio.GpioOutputProvider;
import io.backlight.transport.pi4j.internal.kernel.JnaKernel;
import io.backlight.transport.pi4j.internal.kernel.Kernel;
import io.backlight.transport.pi4j.internal.pwm.PwmChips;
import io.backlight.transport.pi4j.internal.pwm.SysfsPwmProvider;
import io.backlight.transport.pi4j.internal.smbus.SmbusProvider;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.osgi.framework.BundleContext;

/** Buses and pins through Pi4J: with our providers, or with a registered one where configuration names it. */
public final class Pi4jAccess implements HardwareAccess {
    private final Supplier<Kernel> kernel;
    private final Path dev;
    private final Path pwmClass;
    private final RegisteredProviders registered;
    private final Map<String, ProviderContext> contexts = new HashMap<>();
    private boolean closed;

    public Pi4jAccess(Supplier<Kernel> kernel, Path dev, Path pwmClass, RegisteredProviders registered) {
        this.kernel = kernel;
        this.dev = dev;
        this.pwmClass = pwmClass;
        this.registered = registered;
    }

    public static HardwareAccess ofThisMachine(BundleContext context) {
        return new Pi4jAccess(
                JnaKernel::new, Path.of("/dev"), Path.of("/sys/class/pwm"), RegisteredProviders.in(context));
    }

    @Override
    public void check(I2cAdapter adapter) throws BusException {
        int number = number(adapter);
        if (context(adapter.provider(), IOType.I2C).provider() instanceof SmbusProvider ours) {
            ProviderContext.guard("opening " + adapter.device(), BusException.Kind.UNUSABLE, () -> {
                ours.check(number);
                return number;
            });
        }
    }

    @Override
    public Device open(I2cAdapter adapter, int address) throws BusException {
        int number = number(adapter);
        return new Pi4jHandles.Device(context(adapter.provider(), IOType.I2C)
                .create(
                        "address " + Text.hex(address) + " on " + adapter.device(),
                        IOType.I2C,
                        context -> I2C.newConfigBuilder(context)
                                .id("i2c-" + number + "-" + address)
                                .bus(number)
                                .device(address)
                                .build()));
    }

    /** A machine with no such chips is not the gateway, and cannot judge a label; a link may come with its device. */
    @Override
    public void check(PinName pin, boolean pwm) throws BusException {
        if (pin.isForeign() || pin.chip().startsWith("/") || (pin.hasChipNumber() && pin.hasLineNumber())) {
            return;
        }
        List<?> chips = pwm ? new PwmChips(pwmClass).names() : new GpioChips(kernel, dev).numbers();
        if (!chips.isEmpty() || pin.chip().isEmpty()) {
            address(pin, pwm);
        }
    }

    @Override
    public Pins.Output output(PinName pin) throws BusException {
        int address = address(pin, false);
        return new Pi4jHandles.Output(context(pin.provider(), IOType.DIGITAL_OUTPUT)
                .create(
                        "pin " + pin.text(),
                        IOType.DIGITAL_OUTPUT,
                        context -> DigitalOutput.newConfigBuilder(context)
                                .id("pin-" + address)
                                .address(address)
                                .initial(DigitalState.HIGH)
                                .build()));
    }

    @Override
    public Pins.Input input(PinName pin) throws BusException {
        int address = address(pin, false);
        return new Pi4jHandles.Input(context(pin.provider(), IOType.DIGITAL_INPUT)
                .create(
                        "pin " + pin.text(),
                        IOType.DIGITAL_INPUT,
                        context -> DigitalInput.newConfigBuilder(context)
                                .id("pin-" + address)
                                .address(address)
                                .build()));
    }

    @Override
    public Pins.Pwm pwm(PinName pin) throws BusException {
        int address = address(pin, true);
        return new Pi4jHandles.Pwm(context(pin.provider(), IOType.PWM)
                .create(
                        "pin " + pin.text(),
                        IOType.PWM,
                        context -> Pwm.newConfigBuilder(context)
                                .id("pin-" + address)
                                .address(address)
                                .pwmType(PwmType.HARDWARE)
                                .build()));
    }

    @Override
    public synchronized void close() {
        closed = true;
        contexts.values().forEach(ProviderContext::close);
        contexts.clear();
    }

    private synchronized ProviderContext context(String provider, IOType type) throws BusException {
        if (closed) {
            throw ProviderContext.unusable("the Linux transport has been stopped");
        }
        String key = provider.isEmpty() ? "own " + type : "registered " + provider;
        ProviderContext known = contexts.get(key);
        if (known != null && known.isCurrent()) {
            return known;
        } else if (known != null) {
            contexts.remove(key);
            known.close();
        }
        ProviderContext fresh = ProviderContext.guard(
                        "starting Pi4J",
                        BusException.Kind.UNUSABLE,
                        () -> lease(provider, type).map(ProviderContext::new))
                .orElseThrow(() -> ProviderContext.unusable("no Pi4J provider " + Text.quote(provider)
                        + " is registered as a service; start its bundle, or correct the id"));
        contexts.put(key, fresh);
        return fresh;
    }

    private Optional<RegisteredProviders.Lease> lease(String provider, IOType type) {
        if (!provider.isEmpty()) {
            return registered.find(provider);
        }
        Provider<?, ?, ?> own = switch (type) {
            case I2C -> new SmbusProvider(kernel.get(), dev);
            case DIGITAL_OUTPUT -> new GpioOutputProvider(kernel.get(), dev);
            case DIGITAL_INPUT -> new GpioInputProvider(kernel.get(), dev);
            case PWM -> new SysfsPwmProvider(pwmClass);
            default -> throw new IllegalArgumentException("no provider of type " + type);
        };
        return Optional.of(new RegisteredProviders.Lease(own, () -> true, () -> {}));
    }

    /** The pin's number for Pi4J, as its name leads to it now. */
    private int address(PinName pin, boolean pwm) throws BusException {
        if (pin.isForeign()) {
            return Integer.parseInt(pin.line());
        }
        return ProviderContext.guard(
                        "looking up pin " + pin.text(),
                        BusException.Kind.UNUSABLE,
                        () -> pwm
                                ? new PwmChips(pwmClass).find(pin.chip(), Integer.parseInt(pin.line()))
                                : new GpioChips(kernel, dev).find(pin.chip(), pin.line()))
                .packed();
    }

    private static int number(I2cAdapter adapter) throws BusException {
        return adapter.number()
                .orElseThrow(() -> ProviderContext.unusable(
                        adapter.device() + " is no link to a /dev/i2c-N; find the bus's number with i2cdetect -l"));
    }
}
