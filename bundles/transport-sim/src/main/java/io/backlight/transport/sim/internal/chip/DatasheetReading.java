package io.backlight.transport.sim.internal.chip;

import io.backlight.api.config.Settings;

/** How the simulated silicon settles each passage that the datasheets leave open. */
public record DatasheetReading(DutyWrite dutyWrite, ChannelOk channelOk, ThermalBit thermalBit, FaultClear faultClear) {
    /** When 0x00 takes a write. It never does in external mode. */
    enum DutyWrite {
        ALWAYS,
        /** Only with bit 2 of the control register set. */
        BIT2,
        /** Only while the backlight is switched on. */
        ON
    }

    /** When 0x09 shows a channel that has just been enabled. */
    enum ChannelOk {
        INSTANT,
        /** Once it has been through a soft start and a PWM cycle at its full current. */
        LATE
    }

    /** What ends THRM_SHDN. */
    enum ThermalBit {
        /** The chip's restart. */
        LIVE,
        /** Only switching the backlight. */
        LATCHED
    }

    /** What clears FAULT. */
    enum FaultClear {
        TOGGLE,
        /** Only a 0 written to it. */
        WRITE0,
        /** Only a 1 written to it. */
        WRITE1
    }

    public static DatasheetReading read(Settings settings) {
        return new DatasheetReading(
                settings.keyword("duty.write", DutyWrite.class),
                settings.keyword("channel.ok", ChannelOk.class),
                settings.keyword("thermal.bit", ThermalBit.class),
                settings.keyword("fault.clear", FaultClear.class));
    }
}
