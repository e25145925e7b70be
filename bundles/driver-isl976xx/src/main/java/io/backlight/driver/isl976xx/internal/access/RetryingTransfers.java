package io.backlight.driver.isl976xx.internal.access;

import io.backlight.api.Text;
import io.backlight.api.bus.BusException;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Reading;
import io.backlight.driver.isl976xx.internal.part.Register;

/** Single transfers to one chip, tried again when they fail. What they read may be spoiled. */
public final class RetryingTransfers {
    private static final int TRIES = 3;

    private final int address;
    private final Wiring wiring;
    private boolean unanswered;

    public RetryingTransfers(int address, Wiring wiring) {
        this.address = address;
        this.wiring = wiring;
    }

    public int read(Register register) throws ChipException {
        for (int attempt = 1; ; attempt++) {
            try {
                return wiring.bus().readByte(address, register.address());
            } catch (BusException e) {
                failed(e, attempt);
            }
        }
    }

    public void write(Register register, int value) throws ChipException {
        for (int attempt = 1; ; attempt++) {
            try {
                wiring.bus().writeByte(address, register.address(), value);
                return;
            } catch (BusException e) {
                failed(e, attempt);
            }
        }
    }

    /** Whether a transfer has been given up for want of an acknowledgement since this was last asked. */
    public boolean wentUnanswered() {
        boolean was = unanswered;
        unanswered = false;
        return was;
    }

    String place() {
        return Text.hex(address) + " on bus " + wiring.bus().name();
    }

    private void failed(BusException e, int attempt) throws ChipException {
        if (e.kind() == BusException.Kind.UNUSABLE) {
            throw ChipException.unreachable(String.valueOf(e.getMessage()));
        }
        wiring.report(new Reading.BusError());
        if (attempt == TRIES) {
            unanswered = e.kind() == BusException.Kind.NO_ANSWER;
            throw ChipException.unreachable("the chip at " + place() + " does not answer (" + e.getMessage()
                    + "); check its power, its EN pin and the wiring");
        }
    }
}
