package io.backlight.driver.isl976xx.internal;

import io.backlight.driver.isl976xx.internal.part.Part;

/** The chips and buses that the driver must work on: each reading of the datasheets alone, all at once, and noise. */
enum Silicon {
    PLAIN(""),
    DUTY_NEEDS_BIT2("duty.write=bit2"),
    DUTY_NEEDS_ON("duty.write=on"),
    CHANNELS_SHOW_LATE("channel.ok=late"),
    THERMAL_LATCHES("thermal.bit=latched"),
    FAULT_NEEDS_A_0("fault.clear=write0"),
    FAULT_NEEDS_A_1("fault.clear=write1"),
    AWKWARD("duty.write=on channel.ok=late thermal.bit=latched fault.clear=write1"),
    NOISY("noise.percent=4"),
    AWKWARD_AND_NOISY("duty.write=bit2 channel.ok=late thermal.bit=latched fault.clear=write0 noise.percent=4");

    /** For the simulated bus. */
    final String keys;

    Silicon(String keys) {
        this.keys = keys;
    }

    DriverFixture fixture(Part part) {
        return fixture(part, "", "");
    }

    DriverFixture fixture(Part part, String displayKeys, String boardKeys) {
        return new DriverFixture(part, displayKeys, boardKeys + " " + keys);
    }
}
