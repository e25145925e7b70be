package io.backlight.transport.mux.internal.config;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The parts. A switch has a bit for each port; a multiplexer has an enable bit and the port's number. */
public enum MuxPart {
    PCA9540(2, 0x04),
    PCA9542(2, 0x04),
    PCA9543(2, 0),
    PCA9544(4, 0x04),
    PCA9545(4, 0),
    PCA9546(4, 0),
    PCA9547(8, 0x08),
    PCA9548(8, 0);

    /** Closes every port of any part. */
    public static final int ALL_CLOSED = 0;

    private static final Pattern ORDER_CODE = Pattern.compile("(?i)(?:[PT]CA)?(954\\d)(?:[A-Z][A-Z0-9]*)?");

    final int ports;
    private final int enableBit;

    MuxPart(int ports, int enableBit) {
        this.ports = ports;
        this.enableBit = enableBit;
    }

    static Optional<MuxPart> named(String text) {
        Matcher code = ORDER_CODE.matcher(text);
        return Arrays.stream(values())
                .filter(part -> code.matches() && part.name().endsWith(code.group(1)))
                .findFirst();
    }

    /** The control byte that opens this port and closes the others. */
    public int select(int port) {
        return enableBit == 0 ? 1 << port : enableBit | port;
    }
}
