package io.backlight.mqtt.admin.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.admin.internal.action.AdminAction;
import io.backlight.mqtt.admin.internal.protocol.AdminException;
import io.backlight.mqtt.admin.internal.protocol.AdminException.Code;
import io.backlight.mqtt.admin.internal.protocol.AdminReply;
import io.backlight.mqtt.admin.internal.protocol.AdminRequest;
import io.backlight.mqtt.admin.internal.protocol.RequestBudget;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The requests of one bridge: counts them on the bridge's thread, and serves them on a lane. */
final class AdminTopics implements BridgeExtension.Attachment {
    private static final Log LOG = Log.of(AdminTopics.class);

    private final Bridge bridge;
    private final Lane lane;
    private final Map<String, AdminAction> actionsByTopic = new HashMap<>();
    private final Supplier<UnaryOperator<String>> mask;
    private final Runnable onDetached;
    private final RequestBudget served;
    private final RequestBudget refused;
    private final AtomicInteger waiting = new AtomicInteger();

    /** The mask is asked for on the lane, for each request. */
    AdminTopics(
            Bridge bridge,
            Lane lane,
            Map<String, AdminAction> actions,
            Supplier<UnaryOperator<String>> mask,
            Runnable onDetached) {
        this.bridge = bridge;
        this.lane = lane;
        actions.forEach((name, action) -> actionsByTopic.put(bridge.adminTopic(name), action));
        this.mask = mask;
        this.onDetached = onDetached;
        served = new RequestBudget(lane::nanoTime);
        refused = new RequestBudget(lane::nanoTime);
    }

    @Override
    public List<String> filters() {
        return List.of(bridge.adminTopic("+"));
    }

    @Override
    public void received(Received message) {
        AdminAction action = actionsByTopic.get(message.topic());
        if (action == null) {
            return;
        }
        if (message.replayed()) {
            LOG.warn("Passing over the retained request on " + message.topic()
                    + "; clear it with an empty retained message");
        } else if (waiting.get() < RequestBudget.BURST && served.take()) {
            waiting.incrementAndGet();
            long sinceNanos = lane.nanoTime();
            lane.execute(Lane.Priority.COMMAND, () -> serve(action, message, sinceNanos));
        } else if (refused.take()) {
            answer(
                    message,
                    UnaryOperator.identity(),
                    refusal(Code.BUSY, "too many requests; send at most one a second"));
        } else {
            LOG.about(bridge.name()).warn("Too many requests under " + bridge.adminTopic("") + "; some get no answer");
        }
    }

    @Override
    public void detached() {
        onDetached.run();
    }

    private void serve(AdminAction action, Received message, long sinceNanos) {
        waiting.decrementAndGet();
        LOG.debug(() -> "Serving " + message.topic());
        Duration life = message.expiresIn();
        // What is left of a life comes in whole seconds, rounded down.
        boolean expired = life != null
                && lane.nanoTime() - sinceNanos > life.plusSeconds(1).toNanos();
        answer(
                message,
                mask.get(),
                expired ? refusal(Code.UNAVAILABLE, "the request expired while it waited; send it again") : action);
    }

    private void answer(Received message, UnaryOperator<String> masking, AdminAction action) {
        AdminRequest request = AdminRequest.EMPTY;
        try {
            request = AdminRequest.parse(message.payload());
            action.serve(request, new AdminReply(bridge, message, request.id(), masking));
        } catch (AdminException refusal) {
            new AdminReply(bridge, message, request.id(), masking).refuse(refusal);
        }
    }

    private static AdminAction refusal(Code code, String why) {
        return (request, reply) -> {
            throw new AdminException(code, why);
        };
    }
}
