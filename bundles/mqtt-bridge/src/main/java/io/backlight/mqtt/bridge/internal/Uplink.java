package io.backlight.mqtt.bridge.internal;

import io.backlight.api.mqtt.Connection;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The bridge's connection, which may call the bridge before {@code open} has returned it. Thread-safe. */
final class Uplink {
    private static final CompletionStage<Delivery> LOST = CompletableFuture.completedStage(Delivery.LOST);

    private volatile @Nullable Connection connection;

    void use(Connection opened) {
        connection = opened;
    }

    CompletionStage<Delivery> publish(Message message) {
        Connection current = connection;
        return current == null ? LOST : current.publish(message);
    }

    CompletionStage<Delivery> publishReply(Message message) {
        Connection current = connection;
        return current == null ? LOST : current.publishReply(message);
    }

    CompletionStage<Boolean> subscribe(List<String> filters) {
        Connection current = connection;
        return current == null ? CompletableFuture.completedStage(false) : current.subscribe(filters);
    }

    void unsubscribe(List<String> filters) {
        Connection current = connection;
        if (current != null) {
            current.unsubscribe(filters);
        }
    }
}
