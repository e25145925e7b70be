package io.backlight.mqtt.bridge.internal.config;

import io.backlight.api.Names;
import io.backlight.api.Text;
import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.Connector;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import java.time.Duration;
import java.util.List;

/**
 * One bridge's configuration, checked.
 *
 * @param telemetryPeriod zero for no telemetry
 */
public record BridgeSettings(
        String name,
        Connector.Broker broker,
        String root,
        boolean homeAssistant,
        String homeAssistantPrefix,
        boolean remoteConfig,
        boolean remoteAdmin,
        Duration sessionExpiry,
        int commandsPerSecond,
        Duration telemetryPeriod) {
    private static final int MAX_LEVELS = 8;
    private static final int WEEK_SECONDS = 7 * 24 * 3600;

    /** The result counts only if the settings have no problems afterwards. */
    public static BridgeSettings read(Settings settings, Connector connector) {
        BridgeSettings read = new BridgeSettings(
                settings.id().name(),
                connector.read(settings),
                topicPrefix(settings, "root"),
                settings.flag("homeassistant"),
                topicPrefix(settings, "homeassistant.prefix"),
                settings.flag("remote.config"),
                settings.flag("remote.admin"),
                Duration.ofSeconds(settings.integer("session.expiry.s", 0, WEEK_SECONDS)),
                settings.integer("commands.per.s", 1, 100_000),
                Duration.ofSeconds(settings.integer("telemetry.s", 0, WEEK_SECONDS)));
        if (read.homeAssistant && BridgeTopics.isWithin(read.homeAssistantPrefix, read.root)) {
            settings.refuseValue("homeassistant.prefix", "outside the root, " + Text.quote(read.root));
        }
        return read;
    }

    private static String topicPrefix(Settings settings, String key) {
        String prefix = settings.text(key).replaceFirst("/$", "");
        List<String> levels = List.of(prefix.split("/", -1));
        if (levels.size() > MAX_LEVELS
                || levels.stream().anyMatch(level -> Names.objection(level).isPresent())) {
            settings.refuseValue(
                    key, "1 to " + MAX_LEVELS + " names of letters, digits, '_', '-' or '.', joined by '/'");
        }
        return prefix;
    }
}
