package io.backlight.hub.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One checked piece of news, ready to be stored. Fields named {@code heard} are this hub's clock, in microseconds. */
public sealed interface FleetUpdate {
    String gateway();

    /** The display is empty for an event that has none. */
    record EventUpdate(
            String gateway,
            String journal,
            long seq,
            String display,
            String type,
            String severity,
            String json,
            long heard)
            implements FleetUpdate {}

    record StatusUpdate(String gateway, String status, long heard) implements FleetUpdate {}

    /**
     * A gateway's info, with its displays apart.
     *
     * @param unnamedCount how many displays there are, where the info does not name them all
     */
    record InfoUpdate(
            String gateway,
            String json,
            List<ListedDisplay> displays,
            @Nullable Long unnamedCount,
            long heard) implements FleetUpdate {}

    /** A display's entry in an info, and the words by which a search finds it. */
    record ListedDisplay(String name, String json, String keywords) {}

    record AvailabilityUpdate(String gateway, String display, String availability, long heard) implements FleetUpdate {}

    /** The broker holds no display of this gateway beside those for which an availability was given at that time. */
    record DisplaysAccountedFor(String gateway, long heard) implements FleetUpdate {}

    /**
     * A display's state.
     *
     * @param timeMillis by the gateway's clock
     * @param faults the types, with spaces between
     */
    record StateUpdate(
            String gateway,
            String display,
            String json,
            long timeMillis,
            String faults,
            LevelSample level,
            StateOrigin origin,
            long heard)
            implements FleetUpdate {}

    /** How a state was come by, which decides whether it can replace one with a later time. */
    enum StateOrigin {
        /** It may have waited anywhere on its way. */
        PUBLISHED,

        /** The broker was asked for it, at {@code heard}, and held it to be the newest. */
        RETAINED,

        /** The same, of an online gateway that has had time to correct a broker that came back with old messages. */
        CURRENT
    }

    /** The part of a state that is kept over time. */
    record LevelSample(long atMicros, boolean lit, double brightness, String faultsJson, String failedChannelsJson) {}
}
