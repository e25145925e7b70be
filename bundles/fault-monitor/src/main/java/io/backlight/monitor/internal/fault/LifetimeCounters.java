package io.backlight.monitor.internal.fault;

import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultMonitor.Counters;
import io.backlight.api.fault.FaultType;
import io.backlight.api.fault.Reading;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One display's lifetime counters, as they run. Not thread-safe. */
final class LifetimeCounters {
    private final Map<FaultType, Long> faults = new EnumMap<>(FaultType.class);
    private final Map<Integer, Long> channelFailures;
    private final long earlierOnSeconds;
    private long onNanos;
    private long starts;
    private long busErrors;
    private long unconfirmedReads;
    private @Nullable Double energyWh;
    private boolean lit;
    private long litSince;

    LifetimeCounters(Counters earlier) {
        faults.putAll(earlier.faults());
        channelFailures = new HashMap<>(earlier.channelFailures());
        earlierOnSeconds = earlier.onSeconds();
        starts = earlier.starts();
        busErrors = earlier.busErrors();
        unconfirmedReads = earlier.unconfirmedReads();
        energyWh = earlier.energyWh();
    }

    void accept(Reading reading, long nowNanos) {
        if (reading instanceof Reading.BusError) {
            busErrors++;
        } else if (reading instanceof Reading.Unconfirmed) {
            unconfirmedReads++;
        } else if (reading instanceof Reading.Started) {
            starts++;
            setLit(true, nowNanos);
        } else {
            setLit(reading instanceof Reading.Answered answered && answered.lit(), nowNanos);
        }
    }

    void raised(Fault fault) {
        faults.merge(fault.type(), 1L, Long::sum);
        if (fault.channel() != null) {
            channelFailures.merge(fault.channel(), 1L, Long::sum);
        }
    }

    void addEnergy(double wattHours) {
        energyWh = energyWh == null ? wattHours : energyWh + wattHours;
    }

    /** Only time in which the chip is known to be lit counts as on-time. */
    void setLit(boolean now, long nowNanos) {
        onNanos += lit ? nowNanos - litSince : 0;
        lit = now;
        litSince = nowNanos;
    }

    boolean isLit() {
        return lit;
    }

    Counters counters(long nowNanos) {
        setLit(lit, nowNanos);
        return new Counters(
                earlierOnSeconds + TimeUnit.NANOSECONDS.toSeconds(onNanos),
                starts,
                busErrors,
                faults,
                channelFailures,
                unconfirmedReads,
                energyWh);
    }
}
