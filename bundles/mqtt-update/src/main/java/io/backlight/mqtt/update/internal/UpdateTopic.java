package io.backlight.mqtt.update.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.update.internal.protocol.UpdateException;
import io.backlight.mqtt.update.internal.protocol.UpdateException.Code;
import io.backlight.mqtt.update.internal.protocol.UpdateReplies;
import io.backlight.mqtt.update.internal.protocol.UpdateRequest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The {@code admin/update} topic of one bridge: hands what happens on the bridge's thread over to the lane. */
final class UpdateTopic implements BridgeExtension.Attachment {
    private static final int MAX_WAITING = 8;

    private final Bridge bridge;
    private final @Nullable Updater updater;
    private final AtomicInteger waiting = new AtomicInteger();
    private volatile boolean detached;

    /** Without an updater, as in another container, it refuses every request. */
    UpdateTopic(Bridge bridge, @Nullable Updater updater) {
        this.bridge = bridge;
        this.updater = updater;
    }

    @Override
    public List<String> filters() {
        return List.of(bridge.adminTopic("+"));
    }

    @Override
    public void connected() {
        if (updater != null) {
            updater.connected(bridge);
        }
    }

    @Override
    public void lost() {
        if (updater != null) {
            updater.lost(bridge);
        }
    }

    @Override
    public void detached() {
        detached = true;
        lost();
    }

    @Override
    public void received(Received message) {
        if (message.replayed() || !message.topic().equals(bridge.adminTopic("update"))) {
            return;
        }
        Updater present = updater;
        if (present == null) {
            refuse(
                    message,
                    Code.UNSUPPORTED,
                    "this gateway runs in a container such as Karaf or Kura, which manages its bundles; update it in"
                            + " the container's own way");
        } else if (waiting.get() >= MAX_WAITING) {
            refuse(message, Code.BUSY, "too many requests wait; send each once the last is answered");
        } else {
            waiting.incrementAndGet();
            long sinceNanos = present.lane().nanoTime();
            present.lane().execute(Lane.Priority.COMMAND, () -> serve(present, message, sinceNanos));
        }
    }

    private void serve(Updater present, Received message, long sinceNanos) {
        waiting.decrementAndGet();
        Duration life = message.expiresIn();
        if (detached || (life != null && present.lane().nanoTime() - sinceNanos > life.toNanos())) {
            refuse(message, Code.BUSY, "the request waited for too long; send it again");
        } else {
            answer(message, request -> present.serve(bridge.name(), request));
        }
    }

    private void refuse(Received message, Code code, String why) {
        answer(message, request -> {
            throw new UpdateException(code, why);
        });
    }

    private void answer(Received message, Responder responder) {
        Object id = null;
        try {
            UpdateRequest request = UpdateRequest.parse(message.payload());
            id = request.id();
            UpdateReplies.answer(bridge, message, id, responder.bodyFor(request));
        } catch (UpdateException refusal) {
            UpdateReplies.refuse(bridge, message, id, refusal);
        }
    }

    private interface Responder {
        Map<String, ?> bodyFor(UpdateRequest request) throws UpdateException;
    }
}
