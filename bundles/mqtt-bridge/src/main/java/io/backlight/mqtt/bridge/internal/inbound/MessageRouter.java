package io.backlight.mqtt.bridge.internal.inbound;

import io.backlight.api.Text;
import io.backlight.api.bus.Lane;
import io.backlight.api.display.Outcome;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.extension.AttachedExtensions;
import io.backlight.mqtt.bridge.internal.link.ConnectionHandle;
import io.backlight.mqtt.bridge.internal.link.ReplySender;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import io.backlight.mqtt.bridge.internal.protocol.CommandParser;
import io.backlight.mqtt.bridge.internal.protocol.JsonMembers;
import io.backlight.mqtt.bridge.internal.protocol.JsonPayloads;
import io.backlight.mqtt.bridge.internal.services.BridgeServices;
import io.backlight.mqtt.bridge.internal.services.DisplayDirectory;
import io.backlight.support.log.Log;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;

/** Takes each incoming message to whatever deals with its topic. Thread-safe. */
public final class MessageRouter {
    private static final Log LOG = Log.of(MessageRouter.class);

    private final BridgeTopics topics;
    private final DisplayDirectory directory;
    private final ReplySender replies;
    private final AttachedExtensions extensions;
    private final RollCallResponder rollCall;
    private final ReplyBatcher batcher;
    private final CommandDispatcher commands;
    private final SimRequestHandler simRequests;
    private final BacklogBuffer backlog;
    private final boolean remoteConfig;

    public MessageRouter(
            BridgeTopics topics,
            BridgeServices services,
            DisplayDirectory directory,
            ConnectionHandle link,
            ReplySender replies,
            CommandLimiter limiter,
            DuplicateFilter duplicates,
            AttachedExtensions extensions,
            RollCallResponder rollCall,
            Lane lane,
            boolean remoteConfig) {
        this.topics = topics;
        this.remoteConfig = remoteConfig;
        this.directory = directory;
        this.replies = replies;
        this.extensions = extensions;
        this.rollCall = rollCall;
        batcher = new ReplyBatcher(lane);
        commands = new CommandDispatcher(topics, directory, replies, limiter, batcher, duplicates);
        simRequests = new SimRequestHandler(topics, services, replies, limiter);
        // A broker answers an UNSUBSCRIBE in its turn, whatever the filter.
        backlog = new BacklogBuffer(lane, new Dispatch(), () -> link.unsubscribe(List.of(topics.gateway("backlog"))));
    }

    public void received(Received message) {
        BridgeTopics.Address address = topics.address(message.topic());
        if (address == null) {
            extensions.received(message, refusal -> refuse(message, refusal));
        } else if (message.replayed()) {
            LOG.about(topics.gateway())
                    .warn("Ignored the retained command on " + Text.quote(message.topic())
                            + ", which would be obeyed anew at each connection; remove it, and publish without retain");
        } else if (RollCallResponder.isAt(address)) {
            rollCall.received(address, message);
        } else {
            boolean forOne =
                    address.kind() == BridgeTopics.Address.Kind.SET || address.kind() == BridgeTopics.Address.Kind.GET;
            boolean isCommand = address.kind() == BridgeTopics.Address.Kind.SET
                    || address.kind() == BridgeTopics.Address.Kind.GROUP;
            backlog.offer(message, forOne && directory.running(address.name()) != null, isCommand);
        }
    }

    /** To be called before the link's first message. */
    public void connected() {
        backlog.connected();
    }

    public void subscribed() {
        backlog.subscribed();
    }

    /** No more waiting for displays to start. */
    public void open() {
        backlog.displaysStarted();
    }

    /** Lets all that it has taken run to its answer, without the lane. */
    public void finish() {
        batcher.stop();
        backlog.finish();
    }

    /** Of the extensions' topics, only those of remote configuration have a caller who waits for an answer. */
    private void refuse(Received message, Outcome.Refused refusal) {
        String replyTopic = topics.gateway("config/reply");
        if (remoteConfig
                && !message.replayed()
                && BridgeTopics.isWithin(message.topic(), topics.gateway("config"))
                && !message.topic().equals(replyTopic)) {
            JsonMembers reply = new JsonMembers()
                    .with("id", CommandParser.parseGet(message.payload()).id())
                    .with("ok", false)
                    .with("gateway", topics.gatewayId())
                    .with("error", JsonPayloads.error(refusal.code(), refusal.message()));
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
            return addressOf(message).kind() == BridgeTopics.Address.Kind.SIM;
        }

        private BridgeTopics.Address addressOf(Received message) {
            return Objects.requireNonNull(topics.address(message.topic()));
        }
    }
}
