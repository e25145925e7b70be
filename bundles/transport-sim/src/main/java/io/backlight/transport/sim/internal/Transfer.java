package io.backlight.transport.sim.internal;

import io.backlight.api.Text;

/**
 * One SMBus transfer.
 *
 * @param register {@link #NO_REGISTER} for Send Byte and Receive Byte
 * @param value what was written or read; 0 for a read that failed
 */
public record Transfer(boolean write, int address, int register, int value, boolean ok) {
    public static final int NO_REGISTER = -1;

    /** As in {@code W 0x2C 0x00=0x66}, {@code W 0x70 0x08} or {@code R 0x2C 0x02=0x00 failed}. */
    @Override
    public String toString() {
        return (write ? "W " : "R ") + Text.hex(address) + " "
                + (register == NO_REGISTER ? "" : Text.hex(register) + "=") + Text.hex(value) + (ok ? "" : " failed");
    }
}
