package io.backlight.transport.sim.internal;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Pins.Wave;
import io.backlight.transport.sim.internal.board.BoardStateFile;
import io.backlight.transport.sim.internal.board.BoardWiring;
import io.backlight.transport.sim.internal.board.FaultInjection;
import io.backlight.transport.sim.internal.board.MountedChip;
import io.backlight.transport.sim.internal.config.BoardLayout;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All that is on one simulated bus. Transfers, pins and requests come from different threads and meet at its lock. */
final class SimulatedBoard implements AutoCloseable {
    private static final int CHIP_ADDRESS = 0x2C;

    private final String name;
    private final Lane lane;
    private final BoardWiring wiring;
    private final BoardListener listener;
    private final @Nullable BoardStateFile store;
    private final int noiseSeed;
    private volatile boolean closed;

    SimulatedBoard(BoardLayout layout, Lane lane, BoardListener listener, @Nullable Path stateFile) {
        name = layout.name();
        this.lane = lane;
        this.listener = listener;
        wiring = new BoardWiring(layout, lane.nanoTime());
        wiring.noise.setPercent(layout.noisePercent());
        noiseSeed = layout.noiseSeed();
        store = stateFile == null ? null : new BoardStateFile(stateFile, layout, wiring);
    }

    synchronized void start() {
        if (store != null) {
            store.load();
        }
        // With the transfers so far, or each start would meet the same noise.
        wiring.noise.seed(((long) noiseSeed << 32) + wiring.chips().get(0).transfers);
        for (MountedChip mounted : wiring.chips()) {
            listener.started(light(mounted));
            settle(mounted, false);
        }
    }

    Set<String> places() {
        return wiring.gangs().keySet();
    }

    synchronized boolean isHung() {
        return wiring.hung;
    }

    /** Carries out a transfer in no time, and returns the value written or read. */
    synchronized int transfer(boolean write, int address, int register, int value) throws BusException {
        checkOpen();
        try {
            if (wiring.hung) {
                throw new BusException(BusException.Kind.TRANSFER, "simulated bus " + name + " is hung: timed out");
            }
            if (wiring.errorsLeft > 0) {
                wiring.errorsLeft--;
                save(wiring.chips().get(0));
                throw garbled();
            }
            int result = address == CHIP_ADDRESS
                    ? reachChips(write, register, value)
                    : reachMuxes(write, address, register, value);
            result = write ? result : wiring.noise.received(register, result & 0xFF);
            listener.transferred(new Transfer(write, address, register, write ? value : result, true));
            return result;
        } catch (BusException e) {
            listener.transferred(new Transfer(write, address, register, value, false));
            throw e;
        }
    }

    synchronized Map<String, Object> apply(Map<String, Object> members) {
        if (closed) {
            throw new IllegalStateException(stopped());
        }
        FaultInjection request = new FaultInjection(members, wiring.gangs());
        request.applyTo(wiring);
        for (MountedChip mounted : request.targets()) {
            settle(mounted, false);
            if (request.changesSomething()) {
                listener.requested(light(mounted), members);
                request.applyTo(mounted, lane.nanoTime());
                settle(mounted, true);
            }
        }
        Map<String, Object> answer = request.targets().get(0).describe();
        answer.put("hung", wiring.hung);
        answer.put("errors", wiring.errorsLeft + request.targets().get(0).errorsLeft);
        answer.put("portClashes", wiring.portClashes);
        answer.put("spoiledReads", wiring.noise.spoiledReads());
        return answer;
    }

    synchronized void driveEnable(String at, Wave wave) throws BusException {
        for (MountedChip mounted : gang(at)) {
            settle(mounted, false);
            mounted.chip.enable.drive(wave, lane.nanoTime());
            settle(mounted, true);
        }
    }

    synchronized Wave enableWave(String at) throws BusException {
        return gang(at).get(0).chip.enable.wave();
    }

    /** The flags of a gang are open drains on one line. */
    synchronized boolean flagsFault(String at) throws BusException {
        gang(at).forEach(mounted -> settle(mounted, false));
        return gang(at).stream().anyMatch(mounted -> mounted.chip.flagsFault());
    }

    @Override
    public synchronized void close() {
        if (!closed && store != null) {
            store.close();
        }
        closed = true;
    }

    boolean isClosed() {
        return closed;
    }

    String stopped() {
        return "simulated bus " + name + " has been stopped";
    }

    private List<MountedChip> gang(String at) throws BusException {
        checkOpen();
        return Objects.requireNonNull(wiring.gangs().get(at));
    }

    private int reachChips(boolean write, int register, int value) throws BusException {
        int result = -1;
        for (MountedChip mounted : wiring.reachedChips) {
            settle(mounted, false);
            if (mounted.errorsLeft > 0) {
                mounted.errorsLeft--;
                save(mounted);
                throw garbled();
            }
            if (mounted.chip.answers()) {
                result &= reach(mounted, write, register, value);
            }
        }
        return acknowledged(result, CHIP_ADDRESS);
    }

    /** The chips know Read Byte and Write Byte alone; to anything else they leave the data line high. */
    private int reach(MountedChip mounted, boolean write, int register, int value) {
        mounted.transfers++;
        mounted.writes += write ? 1 : 0;
        if (register == Transfer.NO_REGISTER || !mounted.chip.model.has(register)) {
            mounted.strayTransfers++;
            return 0xFF;
        }
        if (!write) {
            return mounted.chip.read(register);
        }
        mounted.chip.write(register, value);
        settle(mounted, true);
        return value;
    }

    /** A mux has no register address: it takes each byte that it is sent, a command code too, as its setting. */
    private int reachMuxes(boolean write, int address, int register, int value) throws BusException {
        boolean sets = write || register != Transfer.NO_REGISTER;
        int result = -1;
        for (BoardWiring.Mux mux : wiring.reachedMuxes) {
            if (mux.address == address) {
                if (sets) {
                    mux.write(write ? value : register);
                }
                result &= mux.read();
            }
        }
        if (sets && result >= 0 && wiring.trace()) {
            wiring.portClashes++;
            save(wiring.chips().get(0));
            listener.portsClashed();
        }
        return acknowledged(result, address);
    }

    private int acknowledged(int result, int address) throws BusException {
        if (result < 0) {
            throw new BusException(
                    BusException.Kind.NO_ANSWER,
                    "nothing answers at " + Text.hex(address) + " on simulated bus " + name);
        }
        return result;
    }

    /** Brings a chip up to now, stores and reports what has changed, and comes back when it next acts by itself. */
    private void settle(MountedChip mounted, boolean touched) {
        int tripped = mounted.chip.strings.tripped();
        mounted.chip.advance(lane.nanoTime());
        boolean lightChanged = mounted.lightChanged();
        if (touched || lightChanged || tripped != mounted.chip.strings.tripped()) {
            save(mounted);
        }
        if (lightChanged) {
            listener.lightChanged(light(mounted));
        }
        long delay = mounted.chip.nanosToNextChange();
        if (delay != Long.MAX_VALUE && !mounted.timerSet) {
            mounted.timerSet = true;
            lane.schedule(Lane.Priority.POLL, delay, () -> timeUp(mounted));
        }
    }

    private synchronized void timeUp(MountedChip mounted) {
        mounted.timerSet = false;
        if (!closed) {
            settle(mounted, false);
        }
    }

    private static Light light(MountedChip mounted) {
        return new Light(mounted.at, mounted.member, mounted.level(), new Channels(mounted.chip.lit()));
    }

    private void save(MountedChip mounted) {
        if (store != null) {
            store.save(mounted);
        }
    }

    private void checkOpen() throws BusException {
        if (closed) {
            throw new BusException(BusException.Kind.UNUSABLE, stopped());
        }
    }

    private BusException garbled() {
        return new BusException(BusException.Kind.TRANSFER, "a transfer on simulated bus " + name + " was garbled");
    }
}
