package io.backlight.transport.pi4j.internal.smbus;

import com.pi4j.io.i2c.I2C;
import com.pi4j.io.i2c.I2CConfig;
import com.pi4j.io.i2c.I2CProviderBase;
import io.backlight.api.Text;
import io.backlight.transport.pi4j.internal.kernel.DeviceException;
import io.backlight.transport.pi4j.internal.kernel.DeviceFile;
import io.backlight.transport.pi4j.internal.kernel.Kernel;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Locale;

/**
 * I2C through the {@code I2C_SMBUS} call, which works on adapters that know only SMBus and gives a read its repeated
 * start on all. Each address has a descriptor of its own, so no failure can leave a transfer aimed at another chip.
 */
public final class SmbusProvider extends I2CProviderBase {
    private static final int I2C_SLAVE = 0x0703;
    private static final int I2C_FUNCS = 0x0705;

    /** I2C_FUNC_SMBUS_READ_BYTE_DATA and I2C_FUNC_SMBUS_WRITE_BYTE_DATA. */
    private static final long BYTE_DATA_FUNCTIONS = 0x0018_0000;

    private final Kernel kernel;
    private final Path dev;

    public SmbusProvider(Kernel kernel, Path dev) {
        super("backlight-smbus", "Linux SMBus");
        this.kernel = kernel;
        this.dev = dev;
    }

    /** Throws if the adapter cannot be used. Puts nothing on the wire. */
    public void check(int bus) {
        open(file(bus)).close();
    }

    @Override
    public I2C create(I2CConfig config) {
        Path file = file(config.bus());
        DeviceFile descriptor = open(file);
        try {
            claim(descriptor, config);
            I2C device = new SmbusDevice(this, config, kernel, descriptor, file);
            context.registry().add(device);
            return device;
        } catch (RuntimeException e) {
            descriptor.close();
            throw e;
        }
    }

    private void claim(DeviceFile descriptor, I2CConfig config) {
        int result = descriptor.ioctl(I2C_SLAVE, config.device());
        String place = "address " + Text.hex(config.device()) + " on " + file(config.bus());
        if (result == -Kernel.EBUSY) {
            String client = String.format(Locale.ROOT, "%d-%04x", config.bus(), config.device());
            throw DeviceException.unusable("a kernel driver owns " + place + "; unbind it (echo " + client
                    + " > /sys/bus/i2c/devices/" + client + "/driver/unbind), or take it out of the device tree");
        } else if (result < 0) {
            throw DeviceException.unusable(
                    place + " was refused (" + kernel.describe(-result) + "); use a 7-bit address");
        }
    }

    private DeviceFile open(Path file) {
        DeviceFile descriptor = DeviceFile.open(
                kernel,
                file,
                "load the i2c-dev module (modprobe i2c-dev), and find the bus's number with i2cdetect -l");
        ByteBuffer mask = Kernel.struct(kernel.wordBytes());
        boolean adapter = descriptor.ioctl(I2C_FUNCS, mask) >= 0;
        long functions = mask.capacity() == Long.BYTES ? mask.getLong(0) : mask.getInt(0);
        if (adapter && (functions & BYTE_DATA_FUNCTIONS) == BYTE_DATA_FUNCTIONS) {
            return descriptor;
        }
        descriptor.close();
        throw DeviceException.unusable(
                file + (adapter ? " cannot do SMBus Read Byte and Write Byte" : " is no I2C adapter")
                        + "; choose another from i2cdetect -l");
    }

    private Path file(int bus) {
        return dev.resolve("i2c-" + bus);
    }
}
