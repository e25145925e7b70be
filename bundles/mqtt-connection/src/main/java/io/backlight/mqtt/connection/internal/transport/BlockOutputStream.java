package io.backlight.mqtt.connection.internal.transport;

import java.io.IOException;
import java.io.OutputStream;

/** An output stream that is defined by how it writes a block. */
public abstract class BlockOutputStream extends OutputStream {
    @Override
    public abstract void write(byte[] data, int offset, int length) throws IOException;

    @Override
    public final void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }
}
