package io.backlight.api.mqtt;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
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

    /** As {@link #publish}, and tells why a message was refused. */
    default CompletionStage<Receipt> publishWithReceipt(Message message) {
        return publish(message).thenApply(Receipt::of);
    }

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

    /**
     * Subscribes at QoS 1 until the next loss, and asks again, at growing intervals, for each filter that the broker
     * refuses or leaves unanswered.
     *
     * @param onAnswer gets the state of all the filters, in their order, after the first answer and after each change;
     *     nothing once the link is lost. It is called on any thread, and must not block
     */
    default void keepSubscribed(List<String> filters, Consumer<List<Subscription>> onAnswer) {
        var unused = subscribe(filters)
                .thenAccept(granted -> onAnswer.accept(filters.stream()
                        .map(filter -> new Subscription(filter, granted, granted ? "" : "refused"))
                        .toList()));
    }

    /**
     * Ends subscriptions, and the asking for them.
     *
     * @return whether the broker answered, whatever it said
     */
    default CompletionStage<Boolean> unsubscribe(List<String> filters) {
        return CompletableFuture.completedStage(false);
    }

    /** The one of {@link Connector.Broker#urls} that is connected; empty while the link is down. */
    default Optional<String> server() {
        return Optional.empty();
    }

    /**
     * Leaves the server as {@link #closeWithWill} does, but returns at once, and connects to the next one in the list:
     * after the last to the first, and to the same again if there is only one. The listener hears of it as a loss. It
     * does nothing while the link is down, since the servers are then tried in turn anyway.
     */
    default void nextServer() {
        reconnect();
    }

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

    /**
     * As {@link #close}, but ends with "Disconnect with Will Message" (0x04), as Sparkplug demands. Subscribers then
     * get the will from the broker too, after the {@link ConnectionListener#farewell}.
     */
    default void closeWithWill() {
        close();
    }
}
