package io.backlight.mqtt.bridge.internal;

import io.backlight.api.Text;
import io.backlight.api.bus.Lane;
import io.backlight.api.display.Outcome;
import io.backlight.api.mqtt.Received;
import io.backlight.support.log.Log;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;

/** Takes each incoming message to whatever deals with its topic. Thread-safe. */
final class Router {
    private static final Log LOG = Log.of(Router.class);

    private final Topics topics;
    private final Roster roster;
    private final Replies replies;
    private final Extensions extensions;
    private final RollCall rollCall;
    private final Courier courier;
    private final Commands commands;
    private final SimRequests simRequests;
    private final BacklogBuffer backlog;
    private final boolean remoteConfig;

    Router(
            Topics topics,
            Surroundings surroundings,
            Roster roster,
            Replies replies,
            Admission admission,
            DuplicateFilter duplicates,
            Extensions extensions,
            RollCall rollCall,
            Lane lane,
            boolean remoteConfig) {
        this.topics = topics;
        this.remoteConfig = remoteConfig;
        this.roster = roster;
        this.replies = replies;
        this.extensions = extensions;
        this.rollCall = rollCall;
        courier = new Courier(lane);
        commands = new Commands(topics, roster, replies, admission, courier, duplicates);
        simRequests = new SimRequests(topics, surroundings, replies, admission);
        backlog = new BacklogBuffer(lane, new Dispatch());
    }

    void received(Received message) {
        Topics.Address address = topics.address(message.topic());
        if (address == null) {
            extensions.received(message, refusal -> refuse(message, refusal));
        } else if (message.replayed()) {
            LOG.about(topics.gateway())
                    .warn("Ignored the retained command on " + Text.quote(message.topic())
                            + ", which would be obeyed anew at each connection; remove it, and publish without retain");
        } else if (RollCall.isAt(address)) {
            rollCall.received(address, message);
        } else {
            boolean forOne = address.kind() == Topics.Address.Kind.SET || address.kind() == Topics.Address.Kind.GET;
            boolean isCommand =
                    address.kind() == Topics.Address.Kind.SET || address.kind() == Topics.Address.Kind.GROUP;
            backlog.offer(message, forOne && roster.running(address.name()) != null, isCommand);
        }
    }

    /** To be called before the link's first message. */
    void connected() {
        backlog.connected();
    }

    void subscribed() {
        backlog.subscribed();
    }

    /** No more waiting for displays to start. */
    void open() {
        backlog.displaysStarted();
    }

    /** Lets all that it has taken run to its answer, without the lane. */
    void finish() {
        courier.stop();
        backlog.finish();
    }

    /** Of the extensions' topics, only those of remote configuration have a caller who waits for an answer. */
    private void refuse(Received message, Outcome.Refused refusal) {
        String replyTopic = topics.gateway("config/reply");
        if (remoteConfig
                && !message.replayed()
                && Topics.isWithin(message.topic(), topics.gateway("config"))
                && !message.topic().equals(replyTopic)) {
            Members reply = new Members()
                    .with("id", CommandParser.parseGet(message.payload()).id())
                    .with("ok", false)
                    .with("gateway", topics.gatewayId())
                    .with("error", Payloads.error(refusal.code(), refusal.message()));
            replies.send(replies.callerOf(message), replyTopic, reply.json());
        } else if (!message.replayed()) {
            LOG.about(topics.gateway())
                    .warn("Dropped a message on " + Text.quote(message.topic()) + ": " + refusal.message());
        }
    }

    private final class Dispatch implements BacklogBuffer.Receiver {
        @Override
        public void one(Received message) {
            if (isForSimulator(message)) {
                simRequests.set(addressOf(message).name(), message);
            } else {
                commands.carryOut(addressOf(message), message);
            }
        }

        @Override
        public CompletionStage<?> backlog(List<Received> messages) {
            List<Received> forSimulator =
                    messages.stream().filter(this::isForSimulator).toList();
            return commands.carryOutBacklog(messages.stream()
                            .filter(message -> !isForSimulator(message))
                            .toList())
                    .thenRun(() -> forSimulator.forEach(this::one));
        }

        @Override
        public void overflow(Received message) {
            if (isForSimulator(message)) {
                one(message);
            } else {
                commands.refuse(
                        addressOf(message),
                        message,
                        new Outcome.Refused(
                                Outcome.Code.BUSY, "too many commands wait, and newer ones were kept; send fewer"));
            }
        }

        private boolean isForSimulator(Received message) {
            return addressOf(message).kind() == Topics.Address.Kind.SIM;
        }

        private Topics.Address addressOf(Received message) {
            return Objects.requireNonNull(topics.address(message.topic()));
        }
    }
}
