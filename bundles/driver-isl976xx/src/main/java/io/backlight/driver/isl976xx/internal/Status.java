package io.backlight.driver.isl976xx.internal;

/** The fault and status register, 0x02. */
record Status(int bits) {
    static final Status HEALTHY = new Status(0x08);

    /** Set by any fault, and held until the backlight is switched off or the bit is written. */
    boolean latched() {
        return (bits & 0x01) != 0;
    }

    boolean thermalShutdown() {
        return (bits & 0x02) != 0;
    }

    boolean overcurrent() {
        return (bits & 0x04) != 0;
    }

    boolean lit() {
        return (bits & 0x08) != 0;
    }

    /** One or more channels are out. */
    boolean channelOut() {
        return (bits & 0x10) != 0;
    }

    /** Two or more channels are out. */
    boolean channelsOut() {
        return (bits & 0x20) != 0;
    }

    /** Whether 0x09 may tell of single channels. THRM_SHDN has no say, since it may outlast the shutdown. */
    boolean mayBeRunning() {
        return lit() && !overcurrent();
    }
}
