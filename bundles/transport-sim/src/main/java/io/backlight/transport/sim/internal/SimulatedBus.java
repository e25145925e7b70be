package io.backlight.transport.sim.internal;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Pins;
import io.backlight.api.bus.Simulation;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Settings;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import io.backlight.transport.sim.internal.config.BoardLayout;
import io.backlight.transport.sim.internal.config.SimConfig;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** A bus with simulated chips on it. It needs no framework and runs on any lane, in real or in fake time. */
public final class SimulatedBus implements Bus, Simulation, AutoCloseable {
    /** SMBus gives up on a clock that is held low for this long. */
    private static final long TIMEOUT_NANOS = 35_000_000;

    private final String name;
    private final Lane lane;
    private final SimulatedBoard board;
    private final WireTime wire;
    private final Pins pins;

    SimulatedBus(BoardLayout layout, Lane lane, SimulatedBoard board) {
        name = layout.name();
        this.lane = lane;
        this.board = board;
        wire = new WireTime(lane, layout.clockKhz());
        pins = new SimulatedPins(layout, board);
    }

    /**
     * Builds a bus that touches no file.
     *
     * @param settings the keys of a configuration file
     * @throws IllegalArgumentException if they are not valid
     */
    public static SimulatedBus of(String name, Map<String, String> settings, Lane lane) {
        return of(name, settings, lane, BoardListener.NONE, null);
    }

    /** As {@link #of(String, Map, Lane)}, noting all that happens in the history. */
    public static SimulatedBus of(String name, Map<String, String> settings, Lane lane, History history) {
        return of(name, settings, lane, history, null);
    }

    static SimulatedBus of(
            String name, Map<String, String> values, Lane lane, BoardListener listener, @Nullable Path state) {
        Settings settings = new Settings(SimConfig.class, new ConfigEntry(new ConfigId(SimConfig.PID, name), values));
        BoardLayout layout = BoardLayout.read(settings);
        if (!settings.problems().isEmpty()) {
            throw new IllegalArgumentException(settings.problems().toString());
        }
        SimulatedBoard board = new SimulatedBoard(layout, lane, listener, state);
        board.start();
        return new SimulatedBus(layout, lane, board);
    }

    public Pins pins() {
        return pins;
    }

    /** Carries out a request at once, on the caller's thread, and returns the chip's condition. */
    public Map<String, Object> request(Map<String, Object> request) {
        return board.apply(request);
    }

    /** As {@link #request(Map)}, given as JSON. Single quotes may stand for double ones. */
    public Map<String, Object> request(String json) {
        try {
            return request(Json.members(Json.parse(json.replace('\'', '"')), "a request"));
        } catch (JsonException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    /** Does not wait for the lane, so that a hung or flooded bus can still be mended. */
    @Override
    public CompletionStage<Map<String, Object>> apply(Map<String, Object> request) {
        try {
            return CompletableFuture.completedFuture(request(request));
        } catch (IllegalArgumentException | IllegalStateException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    @Override
    public String bus() {
        return name;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<String> route() {
        return List.of(name);
    }

    @Override
    public Lane lane() {
        return lane;
    }

    @Override
    public boolean isStopped() {
        return board.isClosed();
    }

    @Override
    public long readNanos() {
        return wire.nanos(WireTime.READ_BITS);
    }

    @Override
    public int readByte(int address, int register) throws BusException {
        return transfer(false, address, register & 0xFF, 0, WireTime.READ_BITS);
    }

    @Override
    public void writeByte(int address, int register, int value) throws BusException {
        transfer(true, address, register & 0xFF, value, WireTime.WRITE_BITS);
    }

    @Override
    public int receiveByte(int address) throws BusException {
        return transfer(false, address, Transfer.NO_REGISTER, 0, WireTime.BYTE_BITS);
    }

    @Override
    public void sendByte(int address, int value) throws BusException {
        transfer(true, address, Transfer.NO_REGISTER, value, WireTime.BYTE_BITS);
    }

    /** Leaves the lane, which belongs to the caller, running. */
    @Override
    public void close() {
        board.close();
    }

    /** The simulation's own work is done within the wire time, not on top of it. */
    private int transfer(boolean write, int address, int register, int value, int bits) throws BusException {
        long start = lane.nanoTime();
        try {
            int result = board.transfer(write, address, register, value & 0xFF);
            wire.await(start, bits);
            return result;
        } catch (BusException e) {
            if (board.isHung()) {
                lane.pause(TIMEOUT_NANOS);
            } else {
                wire.await(start, e.kind() == BusException.Kind.NO_ANSWER ? WireTime.NACK_BITS : bits);
            }
            throw e;
        }
    }
}
