package io.backlight.mqtt.connection.internal.reconnect;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.mqtt.connection.internal.link.BrokerLink;
import io.backlight.mqtt.connection.internal.protocol.ReasonCodes;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Leaves a broker in good order: sends what is queued, the farewell and DISCONNECT, and gives each a short while. */
record PlannedDisconnect(String name, Lane lane, Supplier<Optional<Message>> farewell) {
    private static final Log LOG = Log.of(PlannedDisconnect.class);
    private static final Duration STEP = Duration.ofSeconds(2);

    /** Completes, always normally, when nothing is left but to cut the link. */
    CompletableFuture<?> start(BrokerLink link, int reasonCode) {
        return briefly(link.outbox().flush().thenApply(empty -> true))
                .thenCompose(flushed -> sayFarewell(link))
                // Without a normal DISCONNECT, the broker publishes the will itself.
                .thenCompose(published -> published || reasonCode == ReasonCodes.DISCONNECT_WITH_WILL
                        ? briefly(link.disconnect(reasonCode).thenApply(cause -> true))
                        : CompletableFuture.completedStage(false))
                .exceptionally(failure -> {
                    LOG.error(name + ": a listener failed", failure);
                    return false;
                });
    }

    /** The same, on a thread that may wait. */
    void run(BrokerLink link, int reasonCode) {
        try {
            start(link, reasonCode).get(STEP.multipliedBy(3).toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            // The link is cut, and the broker publishes the will.
        }
    }

    private CompletionStage<Boolean> sayFarewell(BrokerLink link) {
        return farewell.get()
                .map(message -> briefly(
                        link.outbox().publish(message).thenApply(receipt -> receipt.delivery() == Delivery.ACCEPTED)))
                .orElseGet(() -> CompletableFuture.completedFuture(true));
    }

    /** The step's result, or false if it is late. */
    private CompletableFuture<Boolean> briefly(CompletionStage<Boolean> step) {
        CompletableFuture<Boolean> result = step.toCompletableFuture().copy();
        lane.schedule(Lane.Priority.COMMAND, STEP.toNanos(), () -> result.complete(false));
        return result;
    }
}
