package io.backlight.transport.pi4j.internal.gpio;

import io.backlight.api.bus.BusException;
import io.backlight.transport.pi4j.internal.kernel.DeviceException;
import io.backlight.transport.pi4j.internal.kernel.DeviceFile;
import io.backlight.transport.pi4j.internal.kernel.Kernel;
import io.backlight.transport.pi4j.internal.kernel.PinAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** One line, held through version 2 of the GPIO character device, whose structures are the same on every processor. */
final class GpioLine implements AutoCloseable {
    private static final int GET_LINE = 0xC250B407;
    private static final int GET_VALUES = 0xC010B40E;
    private static final int SET_VALUES = 0xC010B40F;
    private static final long FLAG_INPUT = 1 << 2;
    private static final long FLAG_OUTPUT = 1 << 3;
    private static final int ATTRIBUTE_OUTPUT_VALUES = 2;

    // The layout of gpio_v2_line_request.
    private static final int CONSUMER = 256;
    private static final int FLAGS = 288;
    private static final int ATTRIBUTE_COUNT = 296;
    private static final int ATTRIBUTE_ID = 320;
    private static final int ATTRIBUTE_VALUES = 328;
    private static final int ATTRIBUTE_MASK = 336;
    private static final int LINE_COUNT = 560;
    private static final int LINE_DESCRIPTOR = 588;
    private static final int REQUEST_BYTES = 592;

    private final Kernel kernel;
    private final String place;
    private final DeviceFile line;

    /** gpio_v2_line_values { u64 bits; u64 mask }. */
    private final ByteBuffer values = Kernel.struct(16).putLong(8, 1);

    private GpioLine(Kernel kernel, Path dev, PinAddress pin, ByteBuffer request) {
        this.kernel = kernel;
        Path file = dev.resolve("gpiochip" + pin.chip());
        place = "line " + pin.line() + " of " + file;
        request.putInt(0, pin.line()).putInt(LINE_COUNT, 1);
        request.put(CONSUMER, "backlight-gateway".getBytes(StandardCharsets.US_ASCII));
        try (DeviceFile chip = DeviceFile.open(kernel, file, "list the GPIO chips with gpiodetect")) {
            int errno = -chip.ioctl(GET_LINE, request);
            if (errno > 0) {
                throw DeviceException.unusable(place + refusal(errno));
            }
        }
        line = new DeviceFile(kernel, request.getInt(LINE_DESCRIPTOR));
    }

    static GpioLine input(Kernel kernel, Path dev, PinAddress pin) {
        return new GpioLine(kernel, dev, pin, Kernel.struct(REQUEST_BYTES).putLong(FLAGS, FLAG_INPUT));
    }

    /** The level goes with the request, so the line is never driven to the other one. */
    static GpioLine output(Kernel kernel, Path dev, PinAddress pin, boolean high) {
        ByteBuffer request = Kernel.struct(REQUEST_BYTES)
                .putLong(FLAGS, FLAG_OUTPUT)
                .putInt(ATTRIBUTE_COUNT, 1)
                .putInt(ATTRIBUTE_ID, ATTRIBUTE_OUTPUT_VALUES)
                .putLong(ATTRIBUTE_VALUES, high ? 1 : 0)
                .putLong(ATTRIBUTE_MASK, 1);
        return new GpioLine(kernel, dev, pin, request);
    }

    boolean isHigh() {
        call(GET_VALUES, values);
        return (values.getLong(0) & 1) != 0;
    }

    void set(boolean high) {
        call(SET_VALUES, values.putLong(0, high ? 1 : 0));
    }

    @Override
    public void close() {
        line.close();
    }

    private void call(int request, ByteBuffer argument) {
        int errno = -line.ioctl(request, argument);
        if (errno > 0) {
            throw new DeviceException(BusException.Kind.TRANSFER, place + " failed (" + kernel.describe(errno) + ")");
        }
    }

    private String refusal(int errno) {
        return switch (errno) {
            case Kernel.EBUSY -> " is in use; gpioinfo shows by what";
            case Kernel.EINVAL -> " does not exist, or Linux is older than 5.10; gpioinfo lists the lines";
            case Kernel.ENOTTY -> " cannot be had, as that is no GPIO chip; list the chips with gpiodetect";
            default -> " cannot be had (" + kernel.describe(errno) + "); check it with gpioinfo";
        };
    }
}
