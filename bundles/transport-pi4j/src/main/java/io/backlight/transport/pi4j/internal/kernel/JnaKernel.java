package io.backlight.transport.pi4j.internal.kernel;

import com.sun.jna.Function;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * System calls through the C library. It hands JNA no class of ours, neither an interface nor a structure, as JNA would
 * cache it and so keep a replaced bundle in memory.
 */
public final class JnaKernel implements Kernel {
    private static final int O_RDWR = 0x2;
    private static final int O_NOCTTY = 0x100;
    private static final int O_CLOEXEC = 0x80000;

    private final Function open;
    private final Function ioctl;
    private final Function close;
    private final Function strerror;

    public JnaKernel() {
        if (!Platform.isLinux()) {
            throw DeviceException.unusable("real buses and pins need Linux; use a simulated bus on this system");
        }
        NativeLibrary libc = NativeLibrary.getProcess();
        open = libc.getFunction("open");
        ioctl = libc.getFunction("ioctl");
        close = libc.getFunction("close");
        strerror = libc.getFunction("strerror");
    }

    @Override
    public int open(Path file) {
        return call(open, file.toString(), O_RDWR | O_NOCTTY | O_CLOEXEC);
    }

    @Override
    public int ioctl(int descriptor, int request, int argument) {
        return call(ioctl, descriptor, unsigned(request), unsigned(argument));
    }

    @Override
    public int ioctl(int descriptor, int request, ByteBuffer argument) {
        return call(ioctl, descriptor, unsigned(request), argument);
    }

    @Override
    public void close(int descriptor) {
        call(close, descriptor);
    }

    @Override
    public int wordBytes() {
        return Native.POINTER_SIZE;
    }

    @Override
    public long addressOf(ByteBuffer struct) {
        return Pointer.nativeValue(Native.getDirectBufferPointer(struct));
    }

    @Override
    public String describe(int errno) {
        return strerror.invokeString(new Object[] {errno}, false);
    }

    private static NativeLong unsigned(int value) {
        return new NativeLong(Integer.toUnsignedLong(value), true);
    }

    private static int call(Function function, Object... arguments) {
        int result = function.invokeInt(arguments);
        return result < 0 ? -Native.getLastError() : result;
    }
}
