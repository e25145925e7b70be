package io.backlight.driver.isl976xx.internal.part;

import io.backlight.api.Text;

/** The registers of the family. Not every part has them all: see {@link Part#has}. */
public enum Register {
    PWM(0x00),
    CONTROL(0x01),
    STATUS(0x02),
    ID(0x03),
    DC(0x07),
    CONFIG(0x08),
    /** Takes the channels to enable, but reads as those that are enabled, healthy and running. */
    CHANNELS(0x09),
    PHASE(0x0A),
    PLL(0x0B);

    public static final int CONTROL_ON = 0x01;
    public static final int CONTROL_AT_RESET = 0x00;

    /**
     * Off, in the mode in which the duty register takes a write. Every mode is switched off with this value, so that
     * a chip that was told to be dark can be told from one that lost power.
     */
    public static final int CONTROL_OFF = 0x04;

    /** The upper five bits of the ID; the rest is the silicon's revision. */
    public static final int ID_OF_FAMILY = 0xC8;

    private final int address;

    Register(int address) {
        this.address = address;
    }

    public int address() {
        return address;
    }

    /** Whether two reads that differ may both be right. */
    public boolean changesByItself() {
        return this == STATUS || this == CHANNELS;
    }

    @Override
    public String toString() {
        return Text.hex(address) + " (" + Text.keyword(this) + ")";
    }
}
