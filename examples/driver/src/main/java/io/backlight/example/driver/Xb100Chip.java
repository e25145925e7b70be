package io.backlight.example.driver;

import static io.backlight.example.driver.Xb100Registers.CONTROL;
import static io.backlight.example.driver.Xb100Registers.DUTY;
import static io.backlight.example.driver.Xb100Registers.ID;
import static io.backlight.example.driver.Xb100Registers.STATUS;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipException;
import io.backlight.api.chip.ChipSpec;
import io.backlight.api.chip.Output;
import io.backlight.api.chip.Wiring;
import io.backlight.api.fault.Health;
import io.backlight.api.fault.Health.Sign;
import io.backlight.api.fault.Reading;
import java.util.List;
import java.util.function.UnaryOperator;

/** Works one XB100. It is called on its bus's lane alone, so it needs no lock. */
final class Xb100Chip implements Chip {
    static final Channels ONLY_CHANNEL = Channels.first(1);

    private static final int ID_OF_XB100 = 0xC8;
    private static final int AFTER_RESET = 0x00;
    private static final int OFF = 0x04;
    private static final int ON = 0x05;
    private static final int TOO_HOT = 0x02;

    private final Xb100Registers registers;
    private final Wiring wiring;
    private int control;
    private int duty;
    private int status;

    Xb100Chip(Xb100Registers registers, Wiring wiring) {
        this.registers = registers;
        this.wiring = wiring;
    }

    @Override
    public Found takeOver(Channels remembered) throws ChipException {
        identify();
        control = registers.read(CONTROL);
        duty = registers.read(DUTY);
        return new Found(new Output(control == ON, duty, ChipSpec.FULL, ONLY_CHANNEL), control == AFTER_RESET, false);
    }

    /** The duty is full after a reset, so it is set while the light is off, or on already. */
    @Override
    public void apply(Output target) throws ChipException {
        identify();
        boolean lit = target.on() && !target.channels().isEmpty();
        boolean wasLit = registers.read(CONTROL) == ON;
        if (!lit || !wasLit) {
            setControl(OFF);
        }
        registers.set(DUTY, target.pwm());
        duty = target.pwm();
        if (lit && !wasLit) {
            setControl(ON);
            wiring.report(new Reading.Started());
        }
    }

    @Override
    public Verdict poll(boolean full) throws ChipException {
        int found = registers.read(CONTROL, control);
        if (found == AFTER_RESET && control != AFTER_RESET) {
            control = AFTER_RESET;
            wiring.report(new Reading.Reset());
            return Verdict.RESET;
        }
        status = registers.read(STATUS, status);
        // A chip that is off cannot tell, which neither raises a fault nor clears one.
        Sign hot = found != ON ? Sign.UNKNOWN : (status & TOO_HOT) != 0 ? Sign.PRESENT : Sign.ABSENT;
        wiring.report(new Reading.Answered(
                new Health(Channels.NONE, Channels.NONE, hot, Sign.UNKNOWN, Sign.UNKNOWN, false), found == ON));
        return found != control || (full && registers.read(DUTY, duty) != duty) ? Verdict.DRIFTED : Verdict.INTACT;
    }

    @Override
    public void retry(Channels failed, UnaryOperator<Channels> wholeStrings) {
        // This chip never gives its string up.
    }

    @Override
    public void clear() throws ChipException {
        poll(false);
        setControl(OFF);
    }

    @Override
    public List<String> dump() throws ChipException {
        return List.of(
                "duty " + Text.hex(registers.read(DUTY)),
                "control " + Text.hex(registers.read(CONTROL)),
                "status " + Text.hex(registers.read(STATUS)));
    }

    private void setControl(int value) throws ChipException {
        registers.set(CONTROL, value);
        control = value;
    }

    private void identify() throws ChipException {
        int id = registers.read(ID, ID_OF_XB100);
        if (id != ID_OF_XB100) {
            throw ChipException.wrongChip("the device has ID " + Text.hex(id) + ", and an XB100 has "
                    + Text.hex(ID_OF_XB100) + "; check the display's bus and address");
        }
    }
}
