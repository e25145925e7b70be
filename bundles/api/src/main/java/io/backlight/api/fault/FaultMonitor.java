package io.backlight.api.fault;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** Service: what the fault monitor knows of each display. Thread-safe; never blocks. */
@ProviderType
public interface FaultMonitor {
    /** The display's lifetime counters; empty for one that is not being watched. */
    Optional<Counters> counters(String display);

    /** The period at which the display is polled: longer than configured where its bus would be over half full. */
    OptionalInt pollMillis(String display);

    /**
     * Lifetime counters. Make them from {@link #ZERO} with the withers, which carry components that later releases add.
     *
     * @param faults how often each type was raised
     * @param channelFailures how often each channel failed
     * @param unconfirmedReads reads that further reads contradicted
     * @param energyWh what the LEDs have used, computed and not measured; null where the settings do not allow that
     */
    record Counters(
            long onSeconds,
            long starts,
            long busErrors,
            Map<FaultType, Long> faults,
            Map<Integer, Long> channelFailures,
            long unconfirmedReads,
            @Nullable Double energyWh) {
        public static final Counters ZERO = new Counters(0, 0, 0, Map.of(), Map.of());

        public Counters {
            faults = Collections.unmodifiableMap(new TreeMap<>(faults));
            channelFailures = Collections.unmodifiableMap(new TreeMap<>(channelFailures));
        }

        /** Counters with no unconfirmed reads and no energy. */
        public Counters(
                long onSeconds,
                long starts,
                long busErrors,
                Map<FaultType, Long> faults,
                Map<Integer, Long> channelFailures) {
            this(onSeconds, starts, busErrors, faults, channelFailures, 0, null);
        }

        public Counters withOnSeconds(long value) {
            return new Counters(value, starts, busErrors, faults, channelFailures, unconfirmedReads, energyWh);
        }

        public Counters withStarts(long value) {
            return new Counters(onSeconds, value, busErrors, faults, channelFailures, unconfirmedReads, energyWh);
        }

        public Counters withBusErrors(long value) {
            return new Counters(onSeconds, starts, value, faults, channelFailures, unconfirmedReads, energyWh);
        }

        public Counters withFaults(Map<FaultType, Long> value) {
            return new Counters(onSeconds, starts, busErrors, value, channelFailures, unconfirmedReads, energyWh);
        }

        public Counters withChannelFailures(Map<Integer, Long> value) {
            return new Counters(onSeconds, starts, busErrors, faults, value, unconfirmedReads, energyWh);
        }

        public Counters withUnconfirmedReads(long value) {
            return new Counters(onSeconds, starts, busErrors, faults, channelFailures, value, energyWh);
        }

        public Counters withEnergyWh(@Nullable Double value) {
            return new Counters(onSeconds, starts, busErrors, faults, channelFailures, unconfirmedReads, value);
        }
    }
}
