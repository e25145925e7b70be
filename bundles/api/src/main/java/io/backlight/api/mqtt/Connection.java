package io.backlight.api.mqtt;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A link to a broker that mends itself. Thread-safe; only {@link #close} waits for the network.
 *
 * <p>Nothing is carried over a loss: what was not yet delivered ends as {@link Delivery#LOST}, and the owner subscribes
 * and publishes afresh when told that it is connected. Stages always complete normally, on any thread, so what depends
 * on them must not block.
 */
@ProviderType
public interface Connection extends AutoCloseable {
    /** Sends in the order of the calls, lowering QoS and dropping the retain flag where the broker lacks them. */
    CompletionStage<Delivery> publish(Message message);

    /**
     * As {@link #publish}, but in order only within its topic. Replies take turns with other messages, and their topics
     * with each other, so a flood of them delays no event and no other caller.
     */
    CompletionStage<Delivery> publishReply(Message message);

    /**
     * Subscribes at QoS 1 until the next loss. A refusal is logged.
     *
     * @return whether the broker granted every filter
     */
    CompletionStage<Boolean> subscribe(List<String> filters);

    /** Drops the link as a failure would, so that the broker publishes the will, and connects again. */
    void reconnect();

    /**
     * Hands over no more messages, ever. With a persistent session they wait at the broker for the next owner. If the
     * listener is being given one, this returns after that call, so the owner then knows all that it has to answer.
     */
    void stopReceiving();

    /** Sends what is queued, then the will, and disconnects. It waits a few seconds at most. */
    @Override
    void close();
}
