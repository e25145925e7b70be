package io.backlight.driver.isl976xx.internal.part;

/** The fault and status register, 0x02. */
public record StatusBits(int bits) {
    public static final StatusBits HEALTHY = new StatusBits(0x08);

    /** Set by any fault, and held until the backlight is switched off or the bit is written. */
    public boolean latched() {
        return (bits & 0x01) != 0;
    }

    public boolean thermalShutdown() {
        return (bits & 0x02) != 0;
    }

    public boolean overcurrent() {
        return (bits & 0x04) != 0;
    }

    public boolean lit() {
        return (bits & 0x08) != 0;
    }

    /** One or more channels are out. */
    public boolean channelOut() {
        return (bits & 0x10) != 0;
    }

    /** Two or more channels are out. */
    public boolean channelsOut() {
        return (bits & 0x20) != 0;
    }

    /** Whether 0x09 may tell of single channels. THRM_SHDN has no say, since it may outlast the shutdown. */
    public boolean mayBeRunning() {
        return lit() && !overcurrent();
    }
}
