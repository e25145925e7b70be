package io.backlight.transport.pi4j.internal.gpio;

import com.pi4j.context.Context;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputBase;
import com.pi4j.io.gpio.digital.DigitalOutputConfig;
import com.pi4j.io.gpio.digital.DigitalOutputProviderBase;
import com.pi4j.io.gpio.digital.DigitalState;
import io.backlight.transport.pi4j.internal.kernel.Kernel;
import io.backlight.transport.pi4j.internal.kernel.PinAddress;
import java.nio.file.Path;

/** Outputs on the GPIO character device. Addresses are packed {@link PinAddress}es. */
public final class GpioOutputProvider extends DigitalOutputProviderBase {
    private final Kernel kernel;
    private final Path dev;

    public GpioOutputProvider(Kernel kernel, Path dev) {
        super("backlight-gpio-output", "Linux GPIO output");
        this.kernel = kernel;
        this.dev = dev;
    }

    @Override
    public DigitalOutput create(DigitalOutputConfig config) {
        GpioLine line = GpioLine.output(
                kernel, dev, PinAddress.unpack(config.address()), config.initialState() == DigitalState.HIGH);
        DigitalOutput output = new DigitalOutputBase(this, config) {
            @Override
            public DigitalOutput state(DigitalState next) {
                line.set(next.isHigh());
                return super.state(next);
            }

            @Override
            public DigitalOutput shutdown(Context owner) {
                try (line) {
                    return super.shutdown(owner);
                }
            }
        };
        try {
            context.registry().add(output);
        } catch (RuntimeException e) {
            line.close();
            throw e;
        }
        return output;
    }
}
