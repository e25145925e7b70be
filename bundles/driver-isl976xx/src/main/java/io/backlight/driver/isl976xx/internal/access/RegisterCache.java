package io.backlight.driver.isl976xx.internal.access;

import io.backlight.api.chip.ChipException;
import io.backlight.driver.isl976xx.internal.part.Register;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * What the chip's registers are known to hold, so that only changes are written. The channel register never reads as
 * it was written, so this is also the only record of which channels are enabled.
 */
public final class RegisterCache {
    private final ChipRegisters registers;
    private final Map<Register, Integer> known = new EnumMap<>(Register.class);

    public RegisterCache(ChipRegisters registers) {
        this.registers = registers;
    }

    public boolean holds(Register register, int value) {
        Integer held = known.get(register);
        return held != null && held == value;
    }

    public void note(Register register, int value) {
        known.put(register, value);
    }

    public void forget() {
        known.clear();
    }

    /** Reads the register, and takes what it holds as right. */
    public int adopt(Register register, int expected) throws ChipException {
        int value = registers.read(register, expected);
        note(register, value);
        return value;
    }

    /** The register's value, or {@link ChipRegisters#NOTHING}. */
    public int known(Register register) {
        return known.getOrDefault(register, ChipRegisters.NOTHING);
    }

    /** The register's value, read from the chip only if it is not known. */
    public int valueOf(Register register) throws ChipException {
        Integer held = known.get(register);
        return held != null ? held : registers.read(register);
    }

    /** Writes those of the values that the chip does not hold yet, in order and back to back, then reads them back. */
    public void update(Map<Register, Integer> values) throws ChipException {
        if (!offer(values)) {
            throw registers.notTaken(Register.PWM, values.getOrDefault(Register.PWM, 0), known(Register.PWM));
        }
    }

    /** As {@link #update}, but returns false if the duty register, which not every mode listens to, kept its value. */
    public boolean offer(Map<Register, Integer> values) throws ChipException {
        List<Map.Entry<Register, Integer>> changes = new ArrayList<>(values.size());
        for (Map.Entry<Register, Integer> value : values.entrySet()) {
            if (!holds(value.getKey(), value.getValue())) {
                changes.add(value);
                registers.write(value.getKey(), value.getValue());
            }
        }
        boolean taken = true;
        for (Map.Entry<Register, Integer> change : changes) {
            int found = registers.readBack(change.getKey(), change.getValue());
            note(change.getKey(), found);
            if (found != change.getValue() && change.getKey() != Register.PWM) {
                throw registers.notTaken(change.getKey(), change.getValue(), found);
            }
            taken &= found == change.getValue();
        }
        return taken;
    }

    /** Whether the chip still holds every known value that can be read back. */
    public boolean matchesChip() throws ChipException {
        for (Map.Entry<Register, Integer> held : known.entrySet()) {
            if (held.getKey() != Register.CHANNELS && !registers.holds(held.getKey(), held.getValue())) {
                return false;
            }
        }
        return true;
    }
}
