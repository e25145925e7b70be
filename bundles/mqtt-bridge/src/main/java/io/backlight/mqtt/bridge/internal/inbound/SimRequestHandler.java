package io.backlight.mqtt.bridge.internal.inbound;

import io.backlight.api.Text;
import io.backlight.api.bus.Simulation;
import io.backlight.api.display.Outcome;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.link.ReplySender;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import io.backlight.mqtt.bridge.internal.protocol.CommandParser;
import io.backlight.mqtt.bridge.internal.protocol.JsonMembers;
import io.backlight.mqtt.bridge.internal.protocol.JsonPayloads;
import io.backlight.mqtt.bridge.internal.services.BridgeServices;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.util.Map;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Breaks and mends simulated chips on request. Thread-safe. */
final class SimRequestHandler {
    private final BridgeTopics topics;
    private final BridgeServices services;
    private final ReplySender replies;
    private final CommandLimiter limiter;

    SimRequestHandler(BridgeTopics topics, BridgeServices services, ReplySender replies, CommandLimiter limiter) {
        this.topics = topics;
        this.services = services;
        this.replies = replies;
        this.limiter = limiter;
    }

    void set(String bus, Received message) {
        Answer answer = new Answer(bus, replies.callerOf(message));
        if (message.payload().length > CommandParser.MAX_BYTES) {
            answer.refuse(Outcome.Code.TOO_LARGE, CommandParser.TOO_LARGE);
            return;
        }
        try {
            Map<String, Object> request = Json.parseObject(message.payload());
            answer.id = CommandParser.id(request.remove("id"));
            services.simulations().all().stream()
                    .filter(simulation -> simulation.bus().equals(bus))
                    .findAny()
                    .ifPresentOrElse(
                            simulation -> apply(simulation, request, answer),
                            () -> answer.refuse(
                                    Outcome.Code.UNSUPPORTED,
                                    "no simulated bus " + Text.quote(bus) + " is running; " + topics.gateway("info")
                                            + " names the bus of each simulated display"));
        } catch (JsonException e) {
            answer.refuse(Outcome.Code.INVALID_COMMAND, String.valueOf(e.getMessage()));
        }
    }

    private void apply(Simulation simulation, Map<String, Object> request, Answer answer) {
        String objection = limiter.enter();
        if (objection != null) {
            answer.refuse(Outcome.Code.BUSY, objection);
            return;
        }
        simulation.apply(request).whenComplete((condition, failure) -> {
            Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
            if (cause == null) {
                answer.send(true, "sim", condition);
            } else {
                boolean invalid = cause instanceof IllegalArgumentException;
                answer.refuse(
                        invalid ? Outcome.Code.INVALID_COMMAND : Outcome.Code.UNAVAILABLE,
                        String.valueOf(cause.getMessage()));
            }
            limiter.leave();
        });
    }

    private final class Answer {
        private final String bus;
        private final ReplySender.Caller caller;
        private @Nullable Object id;

        Answer(String bus, ReplySender.Caller caller) {
            this.bus = bus;
            this.caller = caller;
        }

        void refuse(Outcome.Code code, String message) {
            send(false, "error", JsonPayloads.error(code, message));
        }

        void send(boolean ok, String member, Object value) {
            JsonMembers reply = new JsonMembers()
                    .with("id", id)
                    .with("ok", ok)
                    .with("gateway", topics.gatewayId())
                    .with("bus", bus)
                    .with(member, value);
            replies.send(caller, topics.gateway("sim/" + bus + "/reply"), reply.json());
        }
    }
}
