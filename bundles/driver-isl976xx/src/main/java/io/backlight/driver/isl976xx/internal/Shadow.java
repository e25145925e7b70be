package io.backlight.driver.isl976xx.internal;

import io.backlight.api.chip.ChipException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * What the chip's registers are known to hold, so that only changes are written. The channel register never reads as
 * it was written, so this is also the only record of which channels are enabled.
 */
final class Shadow {
    private final Link link;
    private final Map<Register, Integer> known = new EnumMap<>(Register.class);

    Shadow(Link link) {
        this.link = link;
    }

    boolean holds(Register register, int value) {
        Integer held = known.get(register);
        return held != null && held == value;
    }

    void note(Register register, int value) {
        known.put(register, value);
    }

    void forget() {
        known.clear();
    }

    /** Reads the register, and takes what it holds as right. */
    int adopt(Register register, int expected) throws ChipException {
        int value = link.read(register, expected);
        note(register, value);
        return value;
    }

    /** The register's value, or {@link Link#NOTHING}. */
    int known(Register register) {
        return known.getOrDefault(register, Link.NOTHING);
    }

    /** The register's value, read from the chip only if it is not known. */
    int valueOf(Register register) throws ChipException {
        Integer held = known.get(register);
        return held != null ? held : link.read(register);
    }

    /** Writes those of the values that the chip does not hold yet, in order and back to back, then reads them back. */
    void update(Map<Register, Integer> values) throws ChipException {
        if (!offer(values)) {
            throw link.notTaken(Register.PWM, values.getOrDefault(Register.PWM, 0), known(Register.PWM));
        }
    }

    /** As {@link #update}, but returns false if the duty register, which not every mode listens to, kept its value. */
    boolean offer(Map<Register, Integer> values) throws ChipException {
        List<Map.Entry<Register, Integer>> changes = new ArrayList<>(values.size());
        for (Map.Entry<Register, Integer> value : values.entrySet()) {
            if (!holds(value.getKey(), value.getValue())) {
                changes.add(value);
                link.write(value.getKey(), value.getValue());
            }
        }
        boolean taken = true;
        for (Map.Entry<Register, Integer> change : changes) {
            int found = link.readBack(change.getKey(), change.getValue());
            note(change.getKey(), found);
            if (found != change.getValue() && change.getKey() != Register.PWM) {
                throw link.notTaken(change.getKey(), change.getValue(), found);
            }
            taken &= found == change.getValue();
        }
        return taken;
    }

    /** Whether the chip still holds every known value that can be read back. */
    boolean matchesChip() throws ChipException {
        for (Map.Entry<Register, Integer> held : known.entrySet()) {
            if (held.getKey() != Register.CHANNELS && !link.holds(held.getKey(), held.getValue())) {
                return false;
            }
        }
        return true;
    }
}
