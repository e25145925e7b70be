package io.backlight.transport.pi4j.internal.access;

import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Pins;
import io.backlight.transport.pi4j.internal.config.I2cAdapter;
import io.backlight.transport.pi4j.internal.config.PinName;

/** The machine's buses and pins, with no Pi4J type in sight. Thread-safe; calls may block briefly. */
public interface HardwareAccess extends AutoCloseable {
    /** One address on a bus. */
    interface Device extends AutoCloseable {
        int readByte(int register) throws BusException;

        void writeByte(int register, int value) throws BusException;

        int receiveByte() throws BusException;

        void sendByte(int value) throws BusException;

        @Override
        void close();
    }

    /** Gives the platform, loading it at the first call. */
    @FunctionalInterface
    interface Source {
        HardwareAccess get() throws BusException;
    }

    /** Throws if the adapter cannot be used. Puts nothing on the wire. */
    void check(I2cAdapter adapter) throws BusException;

    Device open(I2cAdapter adapter, int address) throws BusException;

    /** Throws if this machine shows that the name leads to no pin. Takes none. */
    void check(PinName pin, boolean pwm) throws BusException;

    Pins.Output output(PinName pin) throws BusException;

    Pins.Input input(PinName pin) throws BusException;

    Pins.Pwm pwm(PinName pin) throws BusException;

    /** Releases every device and pin, and changes none. */
    @Override
    void close();
}
