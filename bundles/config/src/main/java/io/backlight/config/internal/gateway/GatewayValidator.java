package io.backlight.config.internal.gateway;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Settings;
import io.backlight.support.config.SingleValidator;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Judges {@code backlight.gateway.cfg}, and works out the id. */
public final class GatewayValidator extends SingleValidator {
    public static final String PID = "backlight.gateway";

    /** These stand beside the gateways' ids under the root topic. */
    private static final Set<String> RESERVED = Set.of("groups", "replies");

    private static final String ID = "id";
    private static final int MAX_HOST_LENGTH = 64;

    public GatewayValidator() {
        super(PID, GatewayConfig.class);
    }

    @Override
    protected void judge(Settings settings) {
        if (settings.has(ID) && isReserved(settings.name(ID))) {
            settings.refuseValue(ID, "another name, as 'groups' and 'replies' are topics of their own");
        }
        incompleteWait(settings);
    }

    /** How long a file that is missing or looks cut short is waited for. */
    public static Duration incompleteWait(Map<ConfigId, ConfigEntry> inForce) {
        ConfigId id = new ConfigId(PID, "");
        return incompleteWait(
                new Settings(GatewayConfig.class, inForce.getOrDefault(id, new ConfigEntry(id, Map.of()))));
    }

    private static Duration incompleteWait(Settings settings) {
        return Duration.ofSeconds(settings.integer("incomplete.wait.s", 0, 86_400));
    }

    /** The id that a valid entry gives. */
    public static Optional<String> id(ConfigEntry entry) {
        return new Settings(GatewayConfig.class, entry).optionalText(ID);
    }

    /** The host's name, made fit to be an id. */
    public static String idOfHost(String hostName) {
        String name = hostName.strip().replaceAll("[^\\w.-]", "-").replaceFirst("^[.-]+", "");
        name = name.isEmpty() || isReserved(name) ? "gateway" + (name.isEmpty() ? "" : "-" + name) : name;
        return name.substring(0, Math.min(name.length(), MAX_HOST_LENGTH));
    }

    private static boolean isReserved(String id) {
        return RESERVED.contains(id.toLowerCase(Locale.ROOT));
    }
}
