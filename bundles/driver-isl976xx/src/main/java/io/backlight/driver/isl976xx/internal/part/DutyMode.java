package io.backlight.driver.isl976xx.internal.part;

/** Where the duty comes from. */
public enum DutyMode {
    SMBUS(0x05),
    EXTERNAL(0x03),
    DPST(0x01),
    /** DPST with a voltage forced on the PWMO pin; the chip cannot tell the two apart. */
    ANALOG(0x01),
    /** No bus, and so no control register. */
    PINS(0x00);

    private final int control;

    DutyMode(int control) {
        this.control = control;
    }

    /** The control register of a chip that is lit in this mode. */
    public int control() {
        return control;
    }

    public boolean hasDutyRegister() {
        return this != EXTERNAL && this != PINS;
    }
}
