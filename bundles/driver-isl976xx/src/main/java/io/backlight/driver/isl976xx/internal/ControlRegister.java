package io.backlight.driver.isl976xx.internal;

import io.backlight.api.chip.ChipException;

/** Register 0x01 as last written or read, and the clearing of FAULT that switching off is meant to bring. */
final class ControlRegister {
    private final Link link;
    private int value = Register.CONTROL_AT_RESET;

    /** The status expected of the chip once it is off; {@link Link#NOTHING} after FAULT was seen. */
    private int statusWhenOff;

    private boolean latchSuspected;

    ControlRegister(Link link) {
        this.link = link;
    }

    boolean is(int other) {
        return value == other;
    }

    boolean isLit() {
        return (value & Register.CONTROL_ON) != 0;
    }

    /** Reads it for the first time. A chip that is off may have been left with FAULT set. */
    void adopt() throws ChipException {
        value = link.read(Register.CONTROL);
        latchSuspected = !isLit();
    }

    /** Returns whether it has changed behind the driver's back. */
    boolean refresh() throws ChipException {
        int found = link.read(Register.CONTROL, value);
        if (found == value) {
            return false;
        }
        link.identify();
        value = found;
        return true;
    }

    void write(int next) throws ChipException {
        if (next == Register.CONTROL_AT_RESET) {
            // Before the write, or one that fails half way would later pass for a reset.
            value = next;
        }
        link.set(Register.CONTROL, next);
        value = next;
    }

    void latchSeen() {
        latchSuspected = true;
        statusWhenOff = Link.NOTHING;
    }

    /** Clears FAULT on a chip that is off, where switching has not: by a 0, as the datasheets hint, or else by a 1. */
    void clearLatch() throws ChipException {
        for (int bit = 0; latchSuspected && bit <= 1; bit++) {
            latchSuspected = new Status(link.prove(Register.STATUS, statusWhenOff)).latched();
            if (latchSuspected) {
                statusWhenOff = Link.NOTHING;
                link.write(Register.STATUS, bit);
            }
        }
        latchSuspected = false;
        statusWhenOff = 0;
    }
}
