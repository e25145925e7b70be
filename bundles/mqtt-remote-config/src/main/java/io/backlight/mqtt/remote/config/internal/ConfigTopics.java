package io.backlight.mqtt.remote.config.internal;

import io.backlight.api.Text;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Lane.Priority;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.remote.config.internal.protocol.ConfigReplies;
import io.backlight.mqtt.remote.config.internal.protocol.ConfigRequest;
import io.backlight.mqtt.remote.config.internal.protocol.RemoteConfigException;
import io.backlight.mqtt.remote.config.internal.protocol.RemoteConfigException.Code;
import io.backlight.mqtt.remote.config.internal.trial.TrialSupervisor;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;

/** The {@code config} topics of one bridge: hands what happens on the bridge's thread over to the lane. */
final class ConfigTopics implements BridgeExtension.Attachment {
    private static final int MAX_WAITING = 16;

    private final Bridge bridge;
    private final Lane lane;
    private final ConfigRequestHandler handler;
    private final TrialSupervisor supervisor;
    private final Map<String, ConfigRequestHandler.Verb> verbs = new TreeMap<>();
    private final Queue<Waiting> waiting = new ArrayBlockingQueue<>(MAX_WAITING);

    private record Waiting(ConfigRequestHandler.Verb verb, Received message, long sinceNanos) {}

    /** With remote configuration off it takes no requests, and only tells the supervisor of the link. */
    ConfigTopics(Bridge bridge, Lane lane, ConfigRequestHandler handler, TrialSupervisor supervisor) {
        this.bridge = bridge;
        this.lane = lane;
        this.handler = handler;
        this.supervisor = supervisor;
        if (bridge.remoteConfig()) {
            for (ConfigRequestHandler.Verb verb : ConfigRequestHandler.Verb.values()) {
                verbs.put(bridge.gatewayTopic() + "/config/" + Text.keyword(verb), verb);
            }
        }
    }

    @Override
    public List<String> filters() {
        // One filter makes room for the admin topics. Otherwise there are three, which a broker's policy may name.
        return bridge.remoteAdmin() && !verbs.isEmpty()
                ? List.of(bridge.gatewayTopic() + "/config/+")
                : List.copyOf(verbs.keySet());
    }

    @Override
    public void connected() {
        lane.execute(Priority.COMMAND, () -> supervisor.connected(bridge));
    }

    @Override
    public void lost() {
        lane.execute(Priority.COMMAND, () -> supervisor.lost(bridge));
    }

    @Override
    public void detached() {
        for (Waiting left = waiting.poll(); left != null; left = waiting.poll()) {
            refuse(left.message(), Code.UNAVAILABLE, "a bundle or the link is being replaced; send the request again");
        }
        lost();
    }

    @Override
    public void received(Received message) {
        ConfigRequestHandler.Verb verb = verbs.get(message.topic());
        if (verb == null || message.replayed()) {
            return;
        }
        if (waiting.offer(new Waiting(verb, message, lane.nanoTime()))) {
            lane.execute(Priority.COMMAND, this::serveOne);
        } else {
            refuse(
                    message,
                    Code.BUSY,
                    MAX_WAITING + " requests are waiting already; send the next once they are answered");
        }
    }

    private void serveOne() {
        Waiting first = waiting.poll();
        if (first == null) {
            return;
        }
        Duration life = first.message().expiresIn();
        if (life != null && lane.nanoTime() - first.sinceNanos() > life.toNanos()) {
            refuse(first.message(), Code.UNAVAILABLE, "the request expired while it waited; send it again");
        } else {
            handler.serve(bridge, first.verb(), first.message());
        }
    }

    private void refuse(Received message, Code code, String why) {
        try {
            ConfigReplies.answer(
                    bridge,
                    message,
                    ConfigRequest.parse(message.payload()).id(),
                    new RemoteConfigException(code, why).toJson());
        } catch (RemoteConfigException malformed) {
            ConfigReplies.answer(bridge, message, null, malformed.toJson());
        }
    }
}
