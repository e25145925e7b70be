package io.backlight.mqtt.bridge.internal.link;

import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Receipt;
import io.backlight.api.mqtt.Subscription;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The bridge's connection, which may call the bridge before {@code open} has returned it. Thread-safe. */
public final class ConnectionHandle {
    private static final CompletionStage<Delivery> LOST = CompletableFuture.completedStage(Delivery.LOST);

    private volatile @Nullable Connection connection;

    public void use(Connection opened) {
        connection = opened;
    }

    public CompletionStage<Delivery> publish(Message message) {
        Connection current = connection;
        return current == null ? LOST : current.publish(message);
    }

    public CompletionStage<Receipt> publishWithReceipt(Message message) {
        Connection current = connection;
        return current == null ? LOST.thenApply(Receipt::of) : current.publishWithReceipt(message);
    }

    void keepSubscribed(List<String> filters, Consumer<List<Subscription>> onAnswer) {
        Connection current = connection;
        if (current != null) {
            current.keepSubscribed(filters, onAnswer);
        }
    }

    /** Empty while the link is down. */
    String server() {
        Connection current = connection;
        return current == null ? "" : current.server().orElse("");
    }

    public CompletionStage<Delivery> publishReply(Message message) {
        Connection current = connection;
        return current == null ? LOST : current.publishReply(message);
    }

    public CompletionStage<Boolean> subscribe(List<String> filters) {
        Connection current = connection;
        return current == null ? CompletableFuture.completedStage(false) : current.subscribe(filters);
    }

    public CompletionStage<Boolean> unsubscribe(List<String> filters) {
        Connection current = connection;
        return current == null ? CompletableFuture.completedStage(false) : current.unsubscribe(filters);
    }
}
