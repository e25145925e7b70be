package io.backlight.monitor.internal.fault;

import io.backlight.api.Text;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import org.jspecify.annotations.Nullable;

/**
 * A fault coming or going.
 *
 * @param count how many changes this one stands for, where some were held back; else null
 */
public record FaultChange(
        Fault fault,
        boolean raised,
        @Nullable Long count,
        @Nullable String detail) {
    public static FaultChange raised(Fault fault, @Nullable String detail) {
        return new FaultChange(fault, true, null, detail);
    }

    static FaultChange cleared(Fault fault, @Nullable String detail) {
        return new FaultChange(fault, false, null, detail);
    }

    /** Whether this is something that happens and is over, and so is never cleared. */
    boolean isMomentary() {
        return fault.type() == FaultType.CHIP_RESET;
    }

    @Override
    public String toString() {
        return Text.keyword(fault.type())
                + (fault.channel() == null ? "" : " (channel " + fault.channel() + ")")
                + (raised ? " raised" : " cleared")
                + (count == null ? "" : ", standing for " + count + " changes")
                + (detail == null ? "" : ": " + detail);
    }
}
