package io.backlight.transport.mux.internal.routing;

import io.backlight.api.Text;
import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Lane;
import io.backlight.transport.mux.internal.config.Mux;
import java.util.List;
import java.util.stream.Stream;

/** One port of a mux. Its select and its transfer happen within one task of the lane, so nothing comes between. */
final class PortBus implements Bus {
    private static final int READ_BITS = 39;
    private static final int SELECT_BITS = 20;

    private final String name;
    private final List<String> route;
    private final PortSelector selector;
    private final Bus parent;
    private final int muxAddress;
    private final int control;
    private volatile boolean withdrawn;

    @FunctionalInterface
    private interface Transfer {
        int run() throws BusException;
    }

    PortBus(Mux mux, int port, PortSelector selector) {
        this.selector = selector;
        parent = selector.bus();
        name = mux.portName(port);
        muxAddress = mux.address();
        control = mux.part().select(port);
        route = Stream.concat(parent.route().stream(), Stream.of(Text.hex(muxAddress) + "." + port))
                .toList();
    }

    /** Refuses later transfers: a successor would not know what they had selected. */
    void withdraw() {
        withdrawn = true;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<String> route() {
        return route;
    }

    @Override
    public Lane lane() {
        return parent.lane();
    }

    @Override
    public boolean isStopped() {
        return withdrawn || parent.isStopped();
    }

    @Override
    public long readNanos() {
        int selects = route.size() - 1;
        return parent.readNanos() * (READ_BITS + selects * SELECT_BITS) / (READ_BITS + (selects - 1) * SELECT_BITS);
    }

    @Override
    public int readByte(int address, int register) throws BusException {
        return through(address, () -> parent.readByte(address, register));
    }

    @Override
    public void writeByte(int address, int register, int value) throws BusException {
        through(address, () -> {
            parent.writeByte(address, register, value);
            return value;
        });
    }

    @Override
    public int receiveByte(int address) throws BusException {
        return through(address, () -> parent.receiveByte(address));
    }

    @Override
    public void sendByte(int address, int value) throws BusException {
        through(address, () -> {
            parent.sendByte(address, value);
            return value;
        });
    }

    private int through(int address, Transfer transfer) throws BusException {
        if (withdrawn) {
            throw new BusException(BusException.Kind.UNUSABLE, "bus " + name + " has been stopped");
        }
        if (selector.isMux(address)) {
            throw new BusException(
                    BusException.Kind.UNUSABLE,
                    Text.hex(address) + " is the address of a mux on the way to bus " + name + "; use another");
        }
        boolean selected = selector.select(muxAddress, control);
        try {
            return transfer.run();
        } catch (BusException e) {
            selector.doubt();
            if (selected || e.kind() != BusException.Kind.NO_ANSWER) {
                throw e;
            }
        }
        // Nothing heard the transfer, and the select was skipped: the mux may have been reset since.
        return through(address, transfer);
    }
}
