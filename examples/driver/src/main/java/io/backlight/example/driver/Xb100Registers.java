package io.backlight.example.driver;

import io.backlight.api.Text;
import io.backlight.api.bus.BusException;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Reading;

/** Transfers to one chip. Read Byte has no checksum, so a surprising value counts only once it repeats. */
final class Xb100Registers {
    static final int DUTY = 0x00;
    static final int CONTROL = 0x01;
    static final int STATUS = 0x02;
    static final int ID = 0x03;

    private static final int AGREEING_READS = 3;
    private static final int MAX_READS = 12;

    private final int address;
    private final Wiring wiring;

    Xb100Registers(int address, Wiring wiring) {
        this.address = address;
        this.wiring = wiring;
    }

    /** One transfer is enough where it shows what is expected. */
    int read(int register, int expected) throws ChipException {
        return readOnce(register) == expected ? expected : read(register);
    }

    int read(int register) throws ChipException {
        int last = -1;
        for (int reads = 0, agreeing = 0; reads < MAX_READS; reads++) {
            int value = readOnce(register);
            agreeing = value == last ? agreeing + 1 : 1;
            if (agreeing == AGREEING_READS) {
                return value;
            }
            last = value;
        }
        throw unreachable("gives no steady value in register " + Text.hex(register));
    }

    /** Writes, and reads back. */
    void set(int register, int value) throws ChipException {
        try {
            wiring.bus().writeByte(address, register, value);
        } catch (BusException e) {
            throw failed(e);
        }
        if (read(register, value) != value) {
            throw unreachable("did not take " + Text.hex(value) + " in register " + Text.hex(register));
        }
    }

    private int readOnce(int register) throws ChipException {
        try {
            return wiring.bus().readByte(address, register);
        } catch (BusException e) {
            throw failed(e);
        }
    }

    private ChipException failed(BusException cause) {
        wiring.report(new Reading.BusError());
        return unreachable("does not answer (" + cause.getMessage() + ")");
    }

    private ChipException unreachable(String what) {
        return ChipException.unreachable("the chip at " + Text.hex(address) + " " + what + "; check its wiring");
    }
}
