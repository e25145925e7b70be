package io.backlight.transport.sim.internal;

import io.backlight.api.Text;
import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Pins;
import io.backlight.transport.sim.internal.chip.EnableInput;
import io.backlight.transport.sim.internal.config.BoardLayout;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The pins of a board: {@code sim:<bus>:en} and, on a strapped chip, {@code sim:<bus>:fault}; behind a mux, {@code
 * sim:<bus>:0x70.3:en}. As under Linux, a pin has one holder at a time.
 */
final class SimulatedPins implements Pins {
    private final String prefix;
    private final boolean strapped;
    private final SimulatedBoard board;
    private final Set<String> held = ConcurrentHashMap.newKeySet();

    SimulatedPins(BoardLayout layout, SimulatedBoard board) {
        prefix = "sim:" + layout.name() + ":";
        strapped = layout.strapped();
        this.board = board;
    }

    @Override
    public boolean serves(String pin) {
        return pin.startsWith(prefix);
    }

    @Override
    public Output output(String pin) throws BusException {
        Line line = take(pin, "en");
        line.set(true);
        return line;
    }

    @Override
    public Input input(String pin) throws BusException {
        if (!strapped) {
            throw unusable(pin, "is no input; only a chip with strapped = true has a fault flag");
        }
        return take(pin, "fault");
    }

    @Override
    public Pwm pwm(String pin) throws BusException {
        return take(pin, "en");
    }

    private Line take(String pin, String function) throws BusException {
        for (String at : board.places()) {
            String name = name(at, function);
            if (name.equalsIgnoreCase(pin)) {
                if (!held.add(name)) {
                    throw unusable(pin, "is in use; give each display a pin of its own");
                }
                return new Line(name, at);
            }
        }
        throw unusable(
                pin, "cannot do that; use " + name(board.places().iterator().next(), function));
    }

    private String name(String at, String function) {
        return prefix + (at.isEmpty() ? "" : at + ":") + function;
    }

    private static BusException unusable(String pin, String why) {
        return new BusException(BusException.Kind.UNUSABLE, "pin " + Text.quote(pin) + " " + why);
    }

    private final class Line implements Output, Input, Pwm {
        private final String name;
        private final String at;
        private boolean closed;

        Line(String name, String at) {
            this.name = name;
            this.at = at;
        }

        @Override
        public void set(boolean high) throws BusException {
            board.driveEnable(place(), high ? EnableInput.HIGH : Wave.LOW);
        }

        /** The flag is pulled low on a fault. */
        @Override
        public boolean isHigh() throws BusException {
            return !board.flagsFault(place());
        }

        /** A line that is merely pulled up has no PWM running on it. */
        @Override
        public Wave read() throws BusException {
            Wave wave = board.enableWave(place());
            return wave.equals(EnableInput.HIGH) ? Wave.LOW : wave;
        }

        @Override
        public void write(Wave wave) throws BusException {
            if (wave.periodNanos() <= 0 || wave.highNanos() < 0 || wave.highNanos() > wave.periodNanos()) {
                throw unusable(name, "cannot put out " + wave + "; the high time must lie within the period");
            }
            board.driveEnable(place(), wave);
        }

        @Override
        public void close() {
            if (!closed) {
                closed = true;
                held.remove(name);
            }
        }

        private String place() throws BusException {
            if (closed) {
                throw unusable(name, "has been released");
            }
            return at;
        }
    }
}
