package io.backlight.transport.pi4j.internal;

import io.backlight.api.bus.BusException;
import io.backlight.api.bus.Pins;
import io.backlight.api.bus.Pins.Wave;
import io.backlight.support.log.Log;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A pin that is looked up and requested anew when its handle fails. A handle dies for good with its chip, as when a USB
 * adapter is unplugged, and the chip may come back under another number.
 */
class ReopeningPin<H extends Pins.Handle> implements Pins.Handle {
    private static final Log LOG = Log.of(ReopeningPin.class);

    @FunctionalInterface
    interface Opener<H> {
        H open() throws BusException;
    }

    @FunctionalInterface
    interface Operation<H, R> {
        R on(H handle) throws BusException;
    }

    private final String name;
    private final Opener<H> opener;
    private final AtomicReference<@Nullable H> held;
    private volatile boolean closed;

    private ReopeningPin(String name, Opener<H> opener) throws BusException {
        this.name = name;
        this.opener = opener;
        held = new AtomicReference<>(opener.open());
    }

    final <R> R use(Operation<H, R> operation) throws BusException {
        H handle = held.get();
        if (handle != null) {
            try {
                return operation.on(handle);
            } catch (BusException e) {
                LOG.debug(() -> "Requesting pin " + name + " again: " + e.getMessage());
                release();
            }
        }
        if (!closed) {
            H fresh = opener.open();
            held.set(fresh);
            if (!closed) {
                return operation.on(fresh);
            }
            release();
        }
        throw new BusException(BusException.Kind.UNUSABLE, "pin " + name + " has been released");
    }

    final void trace(Object value) {
        LOG.trace(() -> "Pin " + name + " set to " + value);
    }

    @Override
    public final void close() {
        closed = true;
        release();
    }

    private void release() {
        H handle = held.getAndSet(null);
        if (handle != null) {
            handle.close();
        }
    }

    static final class Output extends ReopeningPin<Pins.Output> implements Pins.Output {
        Output(String name, Opener<Pins.Output> opener) throws BusException {
            super(name, opener);
        }

        @Override
        public void set(boolean high) throws BusException {
            trace(use(line -> {
                line.set(high);
                return high ? "high" : "low";
            }));
        }
    }

    static final class Input extends ReopeningPin<Pins.Input> implements Pins.Input {
        Input(String name, Opener<Pins.Input> opener) throws BusException {
            super(name, opener);
        }

        @Override
        public boolean isHigh() throws BusException {
            return use(Pins.Input::isHigh);
        }
    }

    static final class Pwm extends ReopeningPin<Pins.Pwm> implements Pins.Pwm {
        Pwm(String name, Opener<Pins.Pwm> opener) throws BusException {
            super(name, opener);
        }

        @Override
        public Wave read() throws BusException {
            return use(Pins.Pwm::read);
        }

        @Override
        public void write(Wave wave) throws BusException {
            trace(use(channel -> {
                channel.write(wave);
                return wave;
            }));
        }
    }
}
