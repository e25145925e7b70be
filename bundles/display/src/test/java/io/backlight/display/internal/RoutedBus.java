package io.backlight.display.internal;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Lane;
import java.util.List;

/** A bus under another name, route or lane. */
record RoutedBus(String name, List<String> route, Lane lane, Bus real) implements Bus {
    @Override
    public boolean isStopped() {
        return real.isStopped();
    }

    @Override
    public long readNanos() {
        return real.readNanos();
    }

    @Override
    public int readByte(int address, int register) throws BusException {
        count();
        return real.readByte(address, register);
    }

    @Override
    public void writeByte(int address, int register, int value) throws BusException {
        count();
        real.writeByte(address, register, value);
        if (lane instanceof KillableLane process) {
            process.afterWrite.run();
        }
    }

    private void count() throws BusException {
        if (lane instanceof KillableLane process && process.transfersLeft-- <= 0) {
            process.dead = true;
            throw new BusException(BusException.Kind.TRANSFER, "the process is dead");
        }
    }

    @Override
    public int receiveByte(int address) throws BusException {
        return real.receiveByte(address);
    }

    @Override
    public void sendByte(int address, int value) throws BusException {
        real.sendByte(address, value);
    }
}
