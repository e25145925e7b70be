package io.backlight.driver.isl976xx.internal;

/** The fault and status register, 0x02. */
record Status(int bits) {
    /** Set by any fault, and held until the backlight is switched off. */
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

    /** Whether a protection has stopped all channels, so that 0x09 tells nothing of any one. */
    boolean shutDown() {
        return thermalShutdown() || overcurrent();
    }

    /** Whether the chip says that every enabled channel runs. */
    boolean allRunning() {
        return lit() && !channelOut() && !shutDown();
    }
}
