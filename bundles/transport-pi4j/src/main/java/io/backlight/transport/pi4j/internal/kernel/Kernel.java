package io.backlight.transport.pi4j.internal.kernel;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** The system calls that the providers need. A call that fails returns the negated {@code errno}. Thread-safe. */
public interface Kernel {
    int EPERM = 1;
    int ENOENT = 2;
    int EIO = 5;
    int ENXIO = 6;
    int EACCES = 13;
    int EBUSY = 16;
    int ENODEV = 19;
    int EINVAL = 22;
    int ENOTTY = 25;
    int ETIMEDOUT = 110;
    int EREMOTEIO = 121;

    /** Opens for reading and writing, and returns the descriptor. */
    int open(Path file);

    int ioctl(int descriptor, int request, int argument);

    /** The argument is a buffer from {@link #struct}. */
    int ioctl(int descriptor, int request, ByteBuffer argument);

    void close(int descriptor);

    /** The width of a pointer and of a C {@code long}: 4 or 8. */
    int wordBytes();

    long addressOf(ByteBuffer struct);

    /** The C library's words for an {@code errno}. */
    String describe(int errno);

    /** Zeroed memory that the kernel can be pointed at. */
    static ByteBuffer struct(int bytes) {
        return ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
    }
}
