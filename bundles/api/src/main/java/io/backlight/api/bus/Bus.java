package io.backlight.api.bus;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Service: an SMBus segment, which may be a port of a mux. Addresses have 7 bits; registers and values have 8.
 *
 * <p>Transfers block, and may be called only from a task on {@link #lane()}. They are not retried.
 */
@ConsumerType
public interface Bus {
    /** The name by which configuration refers to this bus. */
    String name();

    /**
     * The way to this segment: the name of the physical bus, then one element for each mux port on the way. Two
     * devices with one address collide where one's route starts with the other's.
     */
    List<String> route();

    /** The owner of the physical bus; all segments of one physical bus return the same lane. */
    Lane lane();

    /** How long one Read Byte holds the wire, with the selecting of mux ports. */
    long readNanos();

    /**
     * Whether this object has been given up by its bundle, or one on its way has. It is then no longer offered, or about
     * not to be, and a failed transfer says nothing of the device. Any thread may ask.
     */
    default boolean isStopped() {
        return false;
    }

    int readByte(int address, int register) throws BusException;

    void writeByte(int address, int register, int value) throws BusException;

    /** SMBus Receive Byte: a read with no register, as a mux answers. */
    int receiveByte(int address) throws BusException;

    /** SMBus Send Byte: a write with no register, as a mux takes. */
    void sendByte(int address, int value) throws BusException;
}
