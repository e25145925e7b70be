package io.backlight.transport.pi4j.internal;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Lane;
import io.backlight.api.config.Problem;
import io.backlight.support.log.Log;
import io.backlight.transport.pi4j.internal.access.HardwareAccess;
import io.backlight.transport.pi4j.internal.config.I2cAdapter;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * A bus of this machine. An address is opened at its first transfer and again after any failure, so an adapter that
 * comes late, or comes back, is taken up.
 */
final class I2cBus implements Bus, AutoCloseable {
    private static final Log LOG = Log.of(I2cBus.class);
    private static final long RECHECK_NANOS = TimeUnit.SECONDS.toNanos(2);
    /** Linux cannot finish removing an adapter, nor so take up its successor, while a descriptor of it is open. */
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(2);

    private static final int READ_BITS = 39;

    private final I2cAdapter adapter;
    private final Lane lane;
    private final HardwareAccess.Source platform;
    private final Consumer<List<Problem>> problems;
    private final Map<Integer, HardwareAccess.Device> devices = new ConcurrentHashMap<>();
    private final Set<Integer> lately = new HashSet<>();
    private boolean unusable;
    private volatile boolean closed;

    @FunctionalInterface
    private interface Transfer {
        int on(HardwareAccess.Device device) throws BusException;
    }

    I2cBus(I2cAdapter adapter, Lane lane, HardwareAccess.Source platform, Consumer<List<Problem>> problems) {
        this.adapter = adapter;
        this.lane = lane;
        this.platform = platform;
        this.problems = problems;
    }

    /** Called once, on the lane. */
    void start() {
        check();
        sweep();
    }

    /** Lets go of the addresses that were not used lately, as no transfer will show that their adapter has gone. */
    private void sweep() {
        devices.keySet().stream().filter(address -> !lately.contains(address)).forEach(this::release);
        lately.clear();
        // An adapter whose driver is being unbound loses its file, but no transfer need fail.
        if (!devices.isEmpty() && !unusable) {
            check();
        }
        lane.schedule(Lane.Priority.POLL, IDLE_NANOS, this::sweep);
    }

    /** Shows whether the adapter can be used, and looks again until it can. */
    private void check() {
        try {
            platform.get().check(adapter);
            if (unusable) {
                LOG.info("Bus " + adapter.name() + " can now use " + adapter.device());
            }
            unusable = false;
            problems.accept(List.of());
        } catch (BusException e) {
            unusable = true;
            devices.keySet().forEach(this::release);
            problems.accept(List.of(new Problem(adapter.fileName(), "device", String.valueOf(e.getMessage()))));
            lane.schedule(Lane.Priority.POLL, RECHECK_NANOS, this::check);
        }
    }

    @Override
    public String name() {
        return adapter.name();
    }

    @Override
    public List<String> route() {
        return List.of(adapter.name());
    }

    @Override
    public Lane lane() {
        return lane;
    }

    @Override
    public boolean isStopped() {
        return closed;
    }

    @Override
    public long readNanos() {
        return READ_BITS * 1_000_000L / adapter.clockKhz();
    }

    @Override
    public int readByte(int address, int register) throws BusException {
        return transfer(address, device -> device.readByte(register));
    }

    @Override
    public void writeByte(int address, int register, int value) throws BusException {
        transfer(address, device -> {
            device.writeByte(register, value);
            return value;
        });
    }

    @Override
    public int receiveByte(int address) throws BusException {
        return transfer(address, HardwareAccess.Device::receiveByte);
    }

    @Override
    public void sendByte(int address, int value) throws BusException {
        transfer(address, device -> {
            device.sendByte(value);
            return value;
        });
    }

    @Override
    public void close() {
        closed = true;
        devices.keySet().forEach(this::release);
    }

    private int transfer(int address, Transfer transfer) throws BusException {
        lately.add(address);
        try {
            HardwareAccess.Device device = devices.get(address);
            if (device == null && !closed) {
                device = platform.get().open(adapter, address);
                devices.put(address, device);
            }
            if (device == null || closed) {
                throw new BusException(BusException.Kind.UNUSABLE, "bus " + name() + " has been stopped");
            }
            return transfer.on(device);
        } catch (BusException e) {
            release(address);
            // An adapter that was unplugged fails with the same codes as a chip that does not answer.
            if (!unusable && !closed) {
                check();
            }
            throw e;
        }
    }

    private void release(int address) {
        HardwareAccess.Device device = devices.remove(address);
        if (device != null) {
            device.close();
        }
    }
}
