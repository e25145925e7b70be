package io.backlight.mqtt.connection.internal.flow;

import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Receipt;
import java.util.concurrent.CompletableFuture;

/** A message on its way, fitted to the broker's limits. */
record PendingPublish(Message message, int packetBytes, CompletableFuture<Receipt> receipt) {
    String topic() {
        return message.topic();
    }
}
