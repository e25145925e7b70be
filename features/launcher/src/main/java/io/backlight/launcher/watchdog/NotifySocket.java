package io.backlight.launcher.watchdog;

import io.backlight.launcher.process.CLibrary;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** The socket of {@code sd_notify}: a Unix datagram socket, which Java itself cannot write to. */
final class NotifySocket {
    private static final short AF_UNIX = 1;
    private static final int SOCK_DGRAM = System.getProperty("os.arch", "").startsWith("mips") ? 1 : 2;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int MAX_PATH_BYTES = 108;

    private final CLibrary libc;
    private final byte[] address;

    /** Takes a path, or {@code @} and an abstract name. */
    NotifySocket(CLibrary libc, String name) throws IOException {
        this.libc = libc;
        byte[] path = name.replaceFirst("^@", "\0").getBytes(StandardCharsets.UTF_8);
        if (!(name.startsWith("/") || name.startsWith("@")) || path.length > MAX_PATH_BYTES) {
            throw new IOException("it must begin with / or @, and have at most " + MAX_PATH_BYTES + " bytes");
        }
        address = ByteBuffer.allocate(Short.BYTES + path.length)
                .order(ByteOrder.nativeOrder())
                .putShort(AF_UNIX)
                .put(path)
                .array();
    }

    void send(String message) throws IOException {
        byte[] bytes = message.getBytes(StandardCharsets.UTF_8);
        int socket = libc.call("socket", (int) AF_UNIX, SOCK_DGRAM, 0);
        try {
            libc.call("sendto", socket, bytes, libc.size(bytes.length), MSG_DONTWAIT, address, address.length);
        } finally {
            libc.call("close", socket);
        }
    }
}
