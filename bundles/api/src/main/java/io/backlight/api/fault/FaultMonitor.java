package io.backlight.api.fault;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.osgi.annotation.versioning.ProviderType;

/** Service: what the fault monitor knows of each display. Thread-safe; never blocks. */
@ProviderType
public interface FaultMonitor {
    /** The display's lifetime counters; empty for one that is not being watched. */
    Optional<Counters> counters(String display);

    /** The period at which the display is polled: longer than configured where its bus would be over half full. */
    OptionalInt pollMillis(String display);

    /**
     * Lifetime counters.
     *
     * @param faults how often each type was raised
     * @param channelFailures how often each channel failed
     */
    record Counters(
            long onSeconds,
            long starts,
            long busErrors,
            Map<FaultType, Long> faults,
            Map<Integer, Long> channelFailures) {
        public Counters {
            faults = Collections.unmodifiableMap(new TreeMap<>(faults));
            channelFailures = Collections.unmodifiableMap(new TreeMap<>(channelFailures));
        }
    }
}
