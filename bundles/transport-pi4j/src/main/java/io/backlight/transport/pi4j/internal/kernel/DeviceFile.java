package io.backlight.transport.pi4j.internal.kernel;

import java.nio.ByteBuffer;
import java.nio.file.Path;

/** An open device file. Once closed it is never used again, as its number may by then be another file's. */
public final class DeviceFile implements AutoCloseable {
    private final Kernel kernel;
    private final int number;
    private int users;
    private boolean closed;

    public DeviceFile(Kernel kernel, int number) {
        this.kernel = kernel;
        this.number = number;
    }

    /** {@code ifMissing} is the remedy for a file that is not there. */
    public static DeviceFile open(Kernel kernel, Path file, String ifMissing) {
        int result = kernel.open(file);
        if (result >= 0) {
            return new DeviceFile(kernel, result);
        }
        throw DeviceException.unusable(
                switch (-result) {
                    case Kernel.ENOENT, Kernel.ENODEV, Kernel.ENXIO -> file + " does not exist; " + ifMissing;
                    case Kernel.EACCES, Kernel.EPERM -> forbidden(file);
                    default -> file + " cannot be opened (" + kernel.describe(-result) + "); check its name";
                });
    }

    public static String forbidden(Path file) {
        return "user " + System.getProperty("user.name") + " has no permission to use " + file
                + "; add the user to the group that owns it (see ls -l), or grant access with a udev rule";
    }

    public int ioctl(int request, int argument) {
        enter();
        try {
            return kernel.ioctl(number, request, argument);
        } finally {
            leave();
        }
    }

    public int ioctl(int request, ByteBuffer argument) {
        enter();
        try {
            return kernel.ioctl(number, request, argument);
        } finally {
            leave();
        }
    }

    /** Does not wait for a call that hangs in the kernel; that call closes the file when it returns. */
    @Override
    public synchronized void close() {
        if (!closed && users == 0) {
            kernel.close(number);
        }
        closed = true;
    }

    private synchronized void enter() {
        if (closed) {
            throw DeviceException.unusable("the device has been released");
        }
        users++;
    }

    private synchronized void leave() {
        if (--users == 0 && closed) {
            kernel.close(number);
        }
    }
}
