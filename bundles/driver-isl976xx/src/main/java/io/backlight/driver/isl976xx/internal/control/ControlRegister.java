package io.backlight.driver.isl976xx.internal.control;

import io.backlight.api.chip.ChipException;
import io.backlight.driver.isl976xx.internal.access.ChipRegisters;
import io.backlight.driver.isl976xx.internal.part.Register;
import io.backlight.driver.isl976xx.internal.part.StatusBits;

/** Register 0x01 as last written or read, and the clearing of FAULT that switching off is meant to bring. */
final class ControlRegister {
    private final ChipRegisters registers;
    private int value = Register.CONTROL_AT_RESET;

    /** The status expected of the chip once it is off; {@link ChipRegisters#NOTHING} after FAULT was seen. */
    private int statusWhenOff;

    private boolean latchSuspected;

    ControlRegister(ChipRegisters registers) {
        this.registers = registers;
    }

    boolean is(int other) {
        return value == other;
    }

    boolean isLit() {
        return (value & Register.CONTROL_ON) != 0;
    }

    /** Reads it for the first time. A chip that is off may have been left with FAULT set. */
    void adopt() throws ChipException {
        value = registers.read(Register.CONTROL);
        latchSuspected = !isLit();
    }

    /** Returns whether it has changed behind the driver's back. */
    boolean refresh() throws ChipException {
        int found = registers.read(Register.CONTROL, value);
        if (found == value) {
            return false;
        }
        registers.identify();
        value = found;
        return true;
    }

    void write(int next) throws ChipException {
        if (next == Register.CONTROL_AT_RESET) {
            // Before the write, or one that fails half way would later pass for a reset.
            value = next;
        }
        registers.set(Register.CONTROL, next);
        value = next;
    }

    /**
     * Writes a value that lights the chip. Returns false if the register then reads as after a reset, which the inrush
     * can bring about: to write it again would light the chip at its reset values.
     */
    boolean switchOn(int next) throws ChipException {
        registers.write(Register.CONTROL, next);
        value = registers.prove(Register.CONTROL, next);
        if (value != next && value != Register.CONTROL_AT_RESET) {
            write(next);
        }
        return value == next;
    }

    void latchSeen() {
        latchSuspected = true;
        statusWhenOff = ChipRegisters.NOTHING;
    }

    /** Clears FAULT on a chip that is off, where switching has not: by a 0, as the datasheets hint, or else by a 1. */
    void clearLatch() throws ChipException {
        for (int bit = 0; latchSuspected && bit <= 1; bit++) {
            latchSuspected = new StatusBits(registers.prove(Register.STATUS, statusWhenOff)).latched();
            if (latchSuspected) {
                statusWhenOff = ChipRegisters.NOTHING;
                registers.write(Register.STATUS, bit);
            }
        }
        latchSuspected = false;
        statusWhenOff = 0;
    }
}
