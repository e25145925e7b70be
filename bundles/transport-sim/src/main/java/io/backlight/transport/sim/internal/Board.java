package io.backlight.transport.sim.internal;

import io.backlight.api.Text;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Pins.Wave;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All that is on one simulated bus. Transfers, pins and requests come from different threads and meet at its lock. */
final class Board implements AutoCloseable {
    private static final int CHIP_ADDRESS = 0x2C;

    private final String name;
    private final Lane lane;
    private final Wiring wiring;
    private final Witness witness;
    private final @Nullable StateStore store;
    private final int noiseSeed;
    private boolean closed;

    Board(Layout layout, Lane lane, Witness witness, @Nullable Path stateFile) {
        name = layout.name();
        this.lane = lane;
        this.witness = witness;
        wiring = new Wiring(layout, lane.nanoTime());
        wiring.noise.setPercent(layout.noisePercent());
        noiseSeed = layout.noiseSeed();
        store = stateFile == null ? null : new StateStore(stateFile, layout, wiring);
    }

    synchronized void start() {
        if (store != null) {
            store.load();
        }
        // With the transfers so far, or each start would meet the same noise.
        wiring.noise.seed(((long) noiseSeed << 32) + wiring.seats().get(0).transfers);
        for (Seat seat : wiring.seats()) {
            witness.started(seat.light());
            settle(seat, false);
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
                save(wiring.seats().get(0));
                throw garbled();
            }
            int result = address == CHIP_ADDRESS
                    ? reachChips(write, register, value)
                    : reachMuxes(write, address, register, value);
            result = write ? result : wiring.noise.received(register, result & 0xFF);
            witness.transferred(new Transfer(write, address, register, write ? value : result, true));
            return result;
        } catch (BusException e) {
            witness.transferred(new Transfer(write, address, register, value, false));
            throw e;
        }
    }

    synchronized Map<String, Object> apply(Map<String, Object> members) {
        if (closed) {
            throw new IllegalStateException(stopped());
        }
        Request request = new Request(members, wiring.gangs());
        request.applyTo(wiring);
        for (Seat seat : request.targets()) {
            settle(seat, false);
            if (request.changesSomething()) {
                witness.requested(seat.light(), members);
                request.applyTo(seat, lane.nanoTime());
                settle(seat, true);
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
        for (Seat seat : gang(at)) {
            settle(seat, false);
            seat.chip.enable.drive(wave, lane.nanoTime());
            settle(seat, true);
        }
    }

    synchronized Wave enableWave(String at) throws BusException {
        return gang(at).get(0).chip.enable.wave();
    }

    /** The flags of a gang are open drains on one line. */
    synchronized boolean flagsFault(String at) throws BusException {
        gang(at).forEach(seat -> settle(seat, false));
        return gang(at).stream().anyMatch(seat -> seat.chip.flagsFault());
    }

    @Override
    public synchronized void close() {
        if (!closed && store != null) {
            store.close();
        }
        closed = true;
    }

    String stopped() {
        return "simulated bus " + name + " has been stopped";
    }

    private List<Seat> gang(String at) throws BusException {
        checkOpen();
        return Objects.requireNonNull(wiring.gangs().get(at));
    }

    private int reachChips(boolean write, int register, int value) throws BusException {
        int result = -1;
        for (Seat seat : wiring.reachedSeats) {
            settle(seat, false);
            if (seat.errorsLeft > 0) {
                seat.errorsLeft--;
                save(seat);
                throw garbled();
            }
            if (seat.chip.answers()) {
                result &= reach(seat, write, register, value);
            }
        }
        return acknowledged(result, CHIP_ADDRESS);
    }

    /** The chips know Read Byte and Write Byte alone; to anything else they leave the data line high. */
    private int reach(Seat seat, boolean write, int register, int value) {
        seat.transfers++;
        seat.writes += write ? 1 : 0;
        if (register == Transfer.NO_REGISTER || !seat.chip.model.has(register)) {
            seat.strayTransfers++;
            return 0xFF;
        }
        if (!write) {
            return seat.chip.read(register);
        }
        seat.chip.write(register, value);
        settle(seat, true);
        return value;
    }

    /** A mux has no register address: it takes each byte that it is sent, a command code too, as its setting. */
    private int reachMuxes(boolean write, int address, int register, int value) throws BusException {
        boolean sets = write || register != Transfer.NO_REGISTER;
        int result = -1;
        for (Wiring.Mux mux : wiring.reachedMuxes) {
            if (mux.address == address) {
                if (sets) {
                    mux.write(write ? value : register);
                }
                result &= mux.read();
            }
        }
        if (sets && result >= 0 && wiring.trace()) {
            wiring.portClashes++;
            save(wiring.seats().get(0));
            witness.portsClashed();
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
    private void settle(Seat seat, boolean touched) {
        int tripped = seat.chip.strings.tripped();
        seat.chip.advance(lane.nanoTime());
        boolean lightChanged = seat.lightChanged();
        if (touched || lightChanged || tripped != seat.chip.strings.tripped()) {
            save(seat);
        }
        if (lightChanged) {
            witness.lightChanged(seat.light());
        }
        long delay = seat.chip.nanosToNextChange();
        if (delay != Long.MAX_VALUE && !seat.timerSet) {
            seat.timerSet = true;
            lane.schedule(Lane.Priority.POLL, delay, () -> timeUp(seat));
        }
    }

    private synchronized void timeUp(Seat seat) {
        seat.timerSet = false;
        if (!closed) {
            settle(seat, false);
        }
    }

    private void save(Seat seat) {
        if (store != null) {
            store.save(seat);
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
