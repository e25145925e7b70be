package io.backlight.transport.pi4j.internal.gpio;

import com.pi4j.context.Context;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalInputBase;
import com.pi4j.io.gpio.digital.DigitalInputConfig;
import com.pi4j.io.gpio.digital.DigitalInputProviderBase;
import com.pi4j.io.gpio.digital.DigitalState;
import io.backlight.transport.pi4j.internal.kernel.Kernel;
import io.backlight.transport.pi4j.internal.kernel.PinAddress;
import java.nio.file.Path;

/** Inputs on the GPIO character device, to be polled: they send no events. Addresses are packed {@link PinAddress}es. */
public final class GpioInputProvider extends DigitalInputProviderBase {
    private final Kernel kernel;
    private final Path dev;

    public GpioInputProvider(Kernel kernel, Path dev) {
        super("backlight-gpio-input", "Linux GPIO input");
        this.kernel = kernel;
        this.dev = dev;
    }

    @Override
    public DigitalInput create(DigitalInputConfig config) {
        GpioLine line = GpioLine.input(kernel, dev, PinAddress.unpack(config.address()));
        DigitalInput input = new DigitalInputBase(this, config) {
            @Override
            public DigitalState state() {
                return line.isHigh() ? DigitalState.HIGH : DigitalState.LOW;
            }

            @Override
            public DigitalInput shutdown(Context owner) {
                line.close();
                return super.shutdown(owner);
            }
        };
        context.registry().add(input);
        return input;
    }
}
