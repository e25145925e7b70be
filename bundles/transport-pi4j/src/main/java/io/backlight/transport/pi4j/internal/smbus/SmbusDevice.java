package io.backlight.transport.pi4j.internal.smbus;

import com.pi4j.exception.Pi4JException;
import com.pi4j.io.i2c.I2C;
import com.pi4j.io.i2c.I2CBase;
import com.pi4j.io.i2c.I2CBus;
import com.pi4j.io.i2c.I2CConfig;
import com.pi4j.io.i2c.I2CProvider;
import io.backlight.api.Text;
import io.backlight.api.bus.BusException;
import io.backlight.transport.pi4j.internal.kernel.DeviceException;
import io.backlight.transport.pi4j.internal.kernel.DeviceFile;
import io.backlight.transport.pi4j.internal.kernel.Kernel;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.Callable;

/** One address on an adapter, with SMBus's four single-byte transfers. Used by one thread at a time. */
final class SmbusDevice extends I2CBase<I2CBus> {
    private static final int I2C_SMBUS = 0x0720;
    private static final int WRITE = 0;
    private static final int READ = 1;
    private static final int SIZE_BYTE = 1;
    private static final int SIZE_BYTE_DATA = 2;

    /** In i2c_smbus_ioctl_data { u8 read_write; u8 command; u32 size; data * }, only the pointer's width varies. */
    private static final int POINTER_OFFSET = 8;

    private static final int DATA_UNION_BYTES = 34;

    private final Kernel kernel;
    private final DeviceFile descriptor;
    private final Path file;
    private final ByteBuffer call;
    private final ByteBuffer data = Kernel.struct(DATA_UNION_BYTES);

    SmbusDevice(I2CProvider provider, I2CConfig config, Kernel kernel, DeviceFile descriptor, Path file) {
        super(provider, config, SmbusDevice::run);
        this.kernel = kernel;
        this.descriptor = descriptor;
        this.file = file;
        call = Kernel.struct(POINTER_OFFSET + kernel.wordBytes());
        if (kernel.wordBytes() == Long.BYTES) {
            call.putLong(POINTER_OFFSET, kernel.addressOf(data));
        } else {
            call.putInt(POINTER_OFFSET, (int) kernel.addressOf(data));
        }
    }

    @Override
    public int read() {
        return transfer(READ, 0, SIZE_BYTE, 0);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
        throw singleBytesOnly();
    }

    @Override
    public int write(byte value) {
        transfer(WRITE, value, SIZE_BYTE, 0);
        return 1;
    }

    @Override
    public int write(byte[] buffer, int offset, int length) {
        throw singleBytesOnly();
    }

    @Override
    public int readRegister(int register) {
        return transfer(READ, register, SIZE_BYTE_DATA, 0);
    }

    @Override
    public int readRegister(int register, byte[] buffer, int offset, int length) {
        throw singleBytesOnly();
    }

    @Override
    public int readRegister(byte[] register, byte[] buffer, int offset, int length) {
        throw singleBytesOnly();
    }

    @Override
    public int writeRegister(int register, byte value) {
        transfer(WRITE, register, SIZE_BYTE_DATA, value);
        return 1;
    }

    @Override
    public int writeRegister(int register, byte[] buffer, int offset, int length) {
        throw singleBytesOnly();
    }

    @Override
    public int writeRegister(byte[] register, byte[] buffer, int offset, int length) {
        throw singleBytesOnly();
    }

    @Override
    public void close() {
        super.close();
        descriptor.close();
    }

    private int transfer(int direction, int command, int size, int value) {
        call.put(0, (byte) direction).put(1, (byte) command).putInt(4, size);
        data.put(0, (byte) value);
        int errno = -descriptor.ioctl(I2C_SMBUS, call);
        if (errno <= 0) {
            return data.get(0) & 0xFF;
        }
        String place = Text.hex(config.device()) + " on " + file;
        // Adapters do not agree on the code for an address that was not acknowledged.
        if (errno == Kernel.ENXIO || errno == Kernel.ENODEV || errno == Kernel.EREMOTEIO) {
            throw new DeviceException(BusException.Kind.NO_ANSWER, "nothing answers at " + place);
        }
        // So do an FT260 and a CP2112, though on other adapters these two mean a disturbed wire.
        if (errno == Kernel.EIO || errno == Kernel.ETIMEDOUT) {
            throw new DeviceException(
                    BusException.Kind.NO_ANSWER,
                    "nothing answers at " + place + ", or the wire is disturbed (" + kernel.describe(errno) + ")");
        }
        throw new DeviceException(
                BusException.Kind.TRANSFER, "a transfer to " + place + " failed (" + kernel.describe(errno) + ")");
    }

    private static UnsupportedOperationException singleBytesOnly() {
        return new UnsupportedOperationException("this provider transfers single bytes only");
    }

    /** There is nothing to lock: a bus has one owner here, and the kernel keeps each transfer whole. */
    private static <R> R run(I2C device, Callable<R> action) {
        try {
            return action.call();
        } catch (Exception e) {
            throw new Pi4JException("an action on " + device.id() + " failed", e);
        }
    }
}
