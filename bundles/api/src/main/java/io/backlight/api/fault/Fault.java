package io.backlight.api.fault;

import io.backlight.api.Channels;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * One thing that can be wrong with a display.
 *
 * @param channel the failed channel; null for every other type
 */
public record Fault(FaultType type, @Nullable Integer channel) {
    public static Fault of(FaultType type) {
        return new Fault(type, null);
    }

    public static Fault ofChannel(int channel) {
        return new Fault(FaultType.CHANNEL_FAILED, channel);
    }

    /** The channels that the faults name. */
    public static Channels channelsOf(Collection<Fault> faults) {
        Channels failed = Channels.NONE;
        for (Fault fault : faults) {
            if (fault.channel != null) {
                failed = failed.union(Channels.of(fault.channel));
            }
        }
        return failed;
    }
}
