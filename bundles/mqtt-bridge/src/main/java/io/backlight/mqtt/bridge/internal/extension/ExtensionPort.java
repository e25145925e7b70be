package io.backlight.mqtt.bridge.internal.extension;

import io.backlight.api.bus.Lane;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.config.BridgeSettings;
import io.backlight.mqtt.bridge.internal.link.ConnectionHandle;
import io.backlight.mqtt.bridge.internal.link.ReplySender;
import io.backlight.mqtt.bridge.internal.outbound.RetainedTopics;
import io.backlight.mqtt.bridge.internal.services.DisplayDirectory;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/** The bridge as its extensions see it. */
public record ExtensionPort(
        BridgeSettings settings,
        String gatewayId,
        ConnectionHandle link,
        ReplySender replies,
        RetainedTopics retained,
        DisplayDirectory directory,
        Lane lane,
        Consumer<String> republisher)
        implements Bridge {
    @Override
    public String name() {
        return settings.name();
    }

    @Override
    public String root() {
        return settings.root();
    }

    @Override
    public Optional<String> homeAssistantPrefix() {
        return settings.homeAssistant() ? Optional.of(settings.homeAssistantPrefix()) : Optional.empty();
    }

    @Override
    public boolean remoteConfig() {
        return settings.remoteConfig();
    }

    @Override
    public boolean remoteAdmin() {
        return settings.remoteAdmin();
    }

    @Override
    public CompletionStage<Delivery> publish(Message message) {
        return link.publish(message);
    }

    @Override
    public void retain(String display, String topic, byte[] payload) {
        lane.execute(Lane.Priority.COMMAND, () -> {
            if (!directory.isExpected(display)) {
                // An extension can hear of a new display before the bridge does.
                directory.refresh();
            }
            if (directory.isExpected(display)) {
                retained.keepAndSend(display, topic, payload);
            }
        });
    }

    @Override
    public void republish(String display) {
        lane.execute(Lane.Priority.COMMAND, () -> republisher.accept(display));
    }

    @Override
    public CompletionStage<Delivery> reply(Received request, String fallbackTopic, byte[] payload) {
        return replies.send(replies.callerOf(request), fallbackTopic, payload);
    }
}
