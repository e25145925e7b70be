package io.backlight.support.bus;

import io.backlight.api.Text;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Lane;
import io.backlight.support.log.Log;
import java.util.List;

/** Logs each transfer of a bus, as {@code main R 0x2C 0x03 = 0xC8}, while its bundle's level is trace. */
public final class TracedBus implements Bus {
    private static final Log LOG = Log.of(TracedBus.class);
    private static final int NO_REGISTER = -1;

    private final Bus bus;

    public TracedBus(Bus bus) {
        this.bus = bus;
    }

    @Override
    public String name() {
        return bus.name();
    }

    @Override
    public List<String> route() {
        return bus.route();
    }

    @Override
    public Lane lane() {
        return bus.lane();
    }

    @Override
    public boolean isStopped() {
        return bus.isStopped();
    }

    @Override
    public long readNanos() {
        return bus.readNanos();
    }

    @Override
    public int readByte(int address, int register) throws BusException {
        try {
            return done('R', address, register, bus.readByte(address, register));
        } catch (BusException e) {
            throw failed('R', address, register, e);
        }
    }

    @Override
    public void writeByte(int address, int register, int value) throws BusException {
        try {
            bus.writeByte(address, register, value);
            done('W', address, register, value);
        } catch (BusException e) {
            throw failed('W', address, register, e);
        }
    }

    @Override
    public int receiveByte(int address) throws BusException {
        try {
            return done('R', address, NO_REGISTER, bus.receiveByte(address));
        } catch (BusException e) {
            throw failed('R', address, NO_REGISTER, e);
        }
    }

    @Override
    public void sendByte(int address, int value) throws BusException {
        try {
            bus.sendByte(address, value);
            done('W', address, NO_REGISTER, value);
        } catch (BusException e) {
            throw failed('W', address, NO_REGISTER, e);
        }
    }

    private int done(char direction, int address, int register, int value) {
        if (LOG.isTrace()) {
            LOG.trace(() -> describe(direction, address, register) + " = " + Text.hex(value));
        }
        return value;
    }

    private BusException failed(char direction, int address, int register, BusException cause) {
        LOG.trace(() -> describe(direction, address, register) + " failed: " + cause.getMessage());
        return cause;
    }

    private String describe(char direction, int address, int register) {
        return name() + " " + direction + " " + Text.hex(address)
                + (register == NO_REGISTER ? "" : " " + Text.hex(register));
    }
}
