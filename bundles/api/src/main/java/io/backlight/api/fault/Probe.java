package io.backlight.api.fault;

import io.backlight.api.Channels;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** How the fault monitor works with one display. All methods are thread-safe and return at once. */
@ProviderType
public interface Probe {
    /** How the display wants to be watched. It changes with the configuration, and as the bus comes and goes. */
    Policy policy();

    /**
     * Sends all readings to the watcher, in order, beginning with those made while nobody watched. It is called on
     * any thread, mostly the bus's, and must neither block nor wait for a lock that is held around this method.
     *
     * @param watcher null to stop
     */
    void watch(@Nullable Consumer<Reading> watcher);

    /**
     * Looks at the chip soon, and puts it back as it should be if it was reset or has drifted. Does nothing more if a
     * poll is still waiting; if that has waited for seconds, the bus hangs and the chip is read as unreachable.
     */
    void poll();

    /** Tells the display which faults are active, for its state. */
    void show(Set<Fault> faults, boolean derated);

    /**
     * Asks the display to make no write that could wipe a fault from its chip until an event is on disk, or a second
     * has passed. The watcher calls this before it returns from the reading that gave the event.
     *
     * @since 1.1
     */
    default void keepEvidenceUntil(CompletionStage<?> recorded) {}

    /**
     * What the LEDs have used since the last call, as computed; empty where the settings do not allow that. Any lock
     * may be held around this method.
     *
     * @since 1.1
     */
    default OptionalDouble takeEnergyWh() {
        return OptionalDouble.empty();
    }

    /**
     * How a display wants to be watched.
     *
     * @param physicalBus the same for displays that share a wire; empty where there is none
     * @param wireNanosPerPoll how long a healthy poll holds that wire, with its share of the slow full check
     * @param recover whether faults are to be retried automatically
     * @param wired the channels in use; a fault on another one no longer applies
     */
    record Policy(int pollMillis, String physicalBus, long wireNanosPerPoll, boolean recover, Channels wired) {}
}
