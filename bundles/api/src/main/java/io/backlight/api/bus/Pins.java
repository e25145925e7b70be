package io.backlight.api.bus;

import java.util.Collection;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Service: GPIO lines and PWM outputs, by the names used in configuration, such as {@code gpiochip0:17}.
 *
 * <p>Calls may block briefly. A handle is used by one thread at a time. Closing a handle leaves the pin as it is, as
 * far as the platform allows.
 */
@ConsumerType
public interface Pins {
    /** Whether a pin of this name belongs to this provider. Touches no hardware. */
    boolean serves(String pin);

    /**
     * Whether to try this provider with a name that none {@link #serves}, as one that has to be looked up may be any
     * word. Touches no hardware.
     *
     * @since 1.1
     */
    default boolean mayServe(String pin) {
        return false;
    }

    /**
     * Why a name that this provider serves, or may serve, cannot work, and what to write instead. Changes no pin.
     *
     * @param key the configuration key, which tells the pin's use where it ends in {@code gpio} or {@code pwm}
     * @since 1.1
     */
    default Optional<String> objection(String key, String pin) {
        return Optional.empty();
    }

    /**
     * The provider to use for a name: one that serves it, or else one that may.
     *
     * @since 1.1
     */
    static Optional<Pins> providerOf(String pin, Collection<Pins> providers) {
        return Stream.concat(
                        providers.stream().filter(provider -> provider.serves(pin)),
                        providers.stream().filter(provider -> provider.mayServe(pin)))
                .findFirst();
    }

    /** Takes a line as an output that is high from the first instant, so that a lit chip is not reset. */
    Output output(String pin) throws BusException;

    Input input(String pin) throws BusException;

    /** Takes a PWM output without changing what it puts out. */
    Pwm pwm(String pin) throws BusException;

    /** A pin that is held until closed. */
    interface Handle extends AutoCloseable {
        @Override
        void close();
    }

    /** A GPIO output. */
    interface Output extends Handle {
        void set(boolean high) throws BusException;
    }

    /** A GPIO input. */
    interface Input extends Handle {
        boolean isHigh() throws BusException;
    }

    /** A PWM output. */
    interface Pwm extends Handle {
        /** What is being put out; {@link Wave#LOW} where the output is disabled. */
        Wave read() throws BusException;

        /** Enables the output and changes it with no gap in between. The period is above 0. */
        void write(Wave wave) throws BusException;
    }

    /** A square wave. */
    record Wave(long periodNanos, long highNanos) {
        public static final Wave LOW = new Wave(0, 0);
    }
}
