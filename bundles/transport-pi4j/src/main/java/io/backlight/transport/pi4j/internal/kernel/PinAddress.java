package io.backlight.transport.pi4j.internal.kernel;

/** A line or channel of a numbered chip. Pi4J gives a pin one number, into which both are packed. */
public record PinAddress(int chip, int line) {
    public static PinAddress unpack(int address) {
        return new PinAddress(address >>> 16, address & 0xFFFF);
    }

    public int packed() {
        return chip << 16 | line;
    }
}
