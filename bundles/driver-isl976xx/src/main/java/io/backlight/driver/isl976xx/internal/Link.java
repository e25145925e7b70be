package io.backlight.driver.isl976xx.internal;

import io.backlight.api.Text;
import io.backlight.api.bus.BusException;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Reading;

/** Transfers to one chip: tried again when they fail, masked to the bits that mean something, and read back. */
final class Link {
    private static final int TRIES = 3;

    private final Part part;
    private final int address;
    private final Wiring wiring;

    Link(Plan plan, Wiring wiring) {
        this.part = plan.part();
        this.address = plan.address();
        this.wiring = wiring;
    }

    int read(Register register) throws ChipException {
        for (int attempt = 1; ; attempt++) {
            try {
                return wiring.bus().readByte(address, register.address()) & part.definedBits(register);
            } catch (BusException e) {
                failed(e, attempt);
            }
        }
    }

    void write(Register register, int value) throws ChipException {
        for (int attempt = 1; ; attempt++) {
            try {
                wiring.bus().writeByte(address, register.address(), value);
                return;
            } catch (BusException e) {
                failed(e, attempt);
            }
        }
    }

    boolean holds(Register register, int value) throws ChipException {
        return read(register) == (value & part.definedBits(register));
    }

    /** Reads back what was just written, and writes it once more if it is not there. */
    void verify(Register register, int value) throws ChipException {
        if (!holds(register, value)) {
            write(register, value);
            int found = read(register);
            if (found != (value & part.definedBits(register))) {
                throw notTaken(register, value, found);
            }
        }
    }

    void set(Register register, int value) throws ChipException {
        write(register, value);
        verify(register, value);
    }

    /** Fails unless the device is of this family. Nothing is written to a device that has not passed this. */
    void identify() throws ChipException {
        int id = read(Register.ID);
        if ((id & 0xF8) != Register.ID_OF_FAMILY) {
            throw ChipException.wrongChip("the device at " + place() + " has ID " + Text.hex(id) + ", and an " + part
                    + " has 0xC8 to 0xCF; check the display's bus and address");
        }
    }

    ChipException notTaken(Register register, int written, int found) {
        return ChipException.unreachable("the chip at " + place() + " did not take " + Text.hex(written)
                + " in register " + register + ", which reads " + Text.hex(found) + "; check that it is an " + part
                + " and that nothing else writes to it");
    }

    private void failed(BusException e, int attempt) throws ChipException {
        if (e.kind() == BusException.Kind.UNUSABLE) {
            throw ChipException.unreachable(String.valueOf(e.getMessage()));
        }
        wiring.report(new Reading.BusError());
        if (attempt == TRIES) {
            throw ChipException.unreachable("the chip at " + place() + " does not answer (" + e.getMessage()
                    + "); check its power, its EN pin and the wiring");
        }
    }

    private String place() {
        return Text.hex(address) + " on bus " + wiring.bus().name();
    }
}
