package io.backlight.mqtt.homeassistant.internal;

import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayInfo;
import io.backlight.api.mqtt.Bridge;
import io.backlight.api.mqtt.BridgeExtension;
import io.backlight.api.mqtt.Received;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * Keeps one bridge's discovery messages up to date. The bridge sends them again after each connection, and removes them
 * with their displays. Thread-safe.
 */
final class DiscoveryPublisher implements BridgeExtension.Attachment {
    private static final byte[] ONLINE = "online".getBytes(StandardCharsets.US_ASCII);

    private final Bridge bridge;
    private final String prefix;
    private final String version;
    private final Consumer<DiscoveryPublisher> onDetached;
    private final Map<String, DisplayInfo> announced = new ConcurrentHashMap<>();

    DiscoveryPublisher(Bridge bridge, String prefix, String version, Consumer<DiscoveryPublisher> onDetached) {
        this.bridge = bridge;
        this.prefix = prefix;
        this.version = version;
        this.onDetached = onDetached;
    }

    /** Announces the display, unless only its state has changed. Cheap then, as it runs on the bus's thread. */
    void review(Display display) {
        announced.compute(display.name(), (name, before) -> {
            DisplayInfo info = display.info();
            if (!info.equals(before)) {
                announce(name, info);
            }
            return info;
        });
    }

    /** Removes nothing from the broker, since the display may only be being replaced. */
    void forget(Display display) {
        announced.remove(display.name());
    }

    @Override
    public List<String> filters() {
        return List.of(prefix + "/status");
    }

    /** A retained birth message comes with each connection, for which everything has just been sent. */
    @Override
    public void received(Received message) {
        if (!message.replayed() && Arrays.equals(message.payload(), ONLINE)) {
            for (String display : announced.keySet()) {
                announced.computeIfPresent(display, (name, info) -> {
                    announce(name, info);
                    bridge.republish(name);
                    return info;
                });
            }
        }
    }

    @Override
    public void detached() {
        onDetached.accept(this);
    }

    private void announce(String display, DisplayInfo info) {
        DiscoveryMessage discovery =
                new DiscoveryMessage(bridge.gatewayTopic(), bridge.displayTopic(display), display, info, version);
        bridge.retain(
                display,
                DiscoveryMessage.topic(prefix, bridge.gatewayId(), display),
                discovery.payload(bridge.gatewayId()));
    }
}
