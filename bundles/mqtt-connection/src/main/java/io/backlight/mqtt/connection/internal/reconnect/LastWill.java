package io.backlight.mqtt.connection.internal.reconnect;

import io.backlight.api.mqtt.ConnectionListener;
import io.backlight.api.mqtt.Message;
import io.backlight.mqtt.connection.internal.protocol.ReasonCodes;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A connection's will, weakened as far as a broker demands. Thread-safe. */
final class LastWill {
    private final @Nullable ConnectionListener owner;
    private volatile @Nullable Message wanted;
    private volatile int maxQos = 1;
    private volatile boolean mayRetain = true;

    /** With no owner to ask, there is neither will nor farewell. */
    LastWill(@Nullable ConnectionListener owner) {
        this.owner = owner;
    }

    /** Asks for the owner's will for this attempt, and gives what is to go in the CONNECT. */
    @Nullable
    Message offer() {
        if (owner == null) {
            return null;
        }
        Message will = owner.will();
        wanted = will;
        return new Message(
                will.topic(), will.payload(), Math.min(will.qos(), maxQos), will.retain() && mayRetain, null);
    }

    /** What the owner makes of the will that it gave for the latest CONNECT. */
    Optional<Message> farewell() {
        return owner == null ? Optional.empty() : Optional.of(owner.farewell(Objects.requireNonNull(wanted)));
    }

    /** A broker's limits are learnt only after the will has been offered. Returns whether one was learnt now. */
    boolean weaken(int reasonCode) {
        if (reasonCode == ReasonCodes.QOS_UNSUPPORTED && maxQos > 0) {
            maxQos = 0;
            return true;
        }
        if (reasonCode == ReasonCodes.RETAIN_UNSUPPORTED && mayRetain) {
            mayRetain = false;
            return true;
        }
        return false;
    }

    /** The next server, or this one when it is back, may take more. */
    void restore() {
        maxQos = 1;
        mayRetain = true;
    }
}
