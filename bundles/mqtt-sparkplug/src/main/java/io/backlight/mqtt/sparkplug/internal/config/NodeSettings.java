package io.backlight.mqtt.sparkplug.internal.config;

import io.backlight.api.Gateway;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.Connector;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The checked settings of one edge node. */
public record NodeSettings(ConfigId id, Connector.Broker broker, String group, Optional<String> primaryHost) {
    private static final Pattern LEGAL_ID = Pattern.compile("[^/+#\\p{C}]{1,128}");

    /** To be used only if the settings have no problems afterwards. */
    public static NodeSettings read(Settings settings, Connector connector) {
        for (String key : List.of("group", "primary.host")) {
            if (settings.optionalText(key)
                    .filter(LEGAL_ID.asMatchPredicate().negate())
                    .isPresent()) {
                settings.refuseValue(key, "1 to 128 characters, with no '/', '+' or '#'");
            }
        }
        return new NodeSettings(
                settings.id(), connector.read(settings), settings.text("group"), settings.optionalText("primary.host"));
    }

    public NodeTopics topics(Gateway gateway) {
        return new NodeTopics(group, gateway.id());
    }
}
