package io.backlight.mqtt.remote.config.internal.change;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.Bridge;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Keeps {@code remote.admin} a local decision: both the switch, and which broker and topics it opens. */
final class AdminPolicy {
    private static final String REMOTE_ADMIN = "remote.admin";
    private static final ConfigId GATEWAY = new ConfigId("backlight.gateway", "");

    /** The keys that have no say in who is obeyed. A key that is not listed, such as a future one, is held to have. */
    private static final Set<String> FREE_KEYS = Set.of(
            "password",
            "keep.alive.s",
            "connect.timeout.s",
            "reconnect.max.s",
            "publishes.per.s",
            "session.expiry.s",
            "commands.per.s",
            "telemetry.s",
            "homeassistant",
            "homeassistant.prefix",
            "remote.config");

    private AdminPolicy() {}

    static List<Problem> objections(ConfigChange change, Collection<ConfigEntry> inForce) {
        List<Problem> problems = new ArrayList<>();
        for (ConfigId id : change.ids()) {
            ConfigEntry before = change.before().get(id);
            ConfigEntry after = change.after().get(id);
            Set<String> changed = changedKeys(before, after);
            if (isOn(before) != isOn(after)) {
                problems.add(new Problem(
                        id.fileName(), REMOTE_ADMIN, "can be switched only in the gateway's own .cfg file"));
            } else if (isOn(before)) {
                changed.stream().filter(key -> !FREE_KEYS.contains(key)).forEach(key -> problems.add(moves(id, key)));
            } else if (id.equals(GATEWAY)
                    && changed.contains("id")
                    && inForce.stream().anyMatch(AdminPolicy::isOn)) {
                problems.add(moves(id, "id"));
            }
        }
        return problems;
    }

    private static Problem moves(ConfigId id, String key) {
        return new Problem(
                id.fileName(),
                key,
                "has a say in whom " + REMOTE_ADMIN
                        + " obeys; while that is on, change it in the gateway's own .cfg file");
    }

    private static boolean isOn(@Nullable ConfigEntry entry) {
        return entry != null
                && entry.id().pid().equals(Bridge.PID)
                && new Settings(Annotation.class, entry).flag(REMOTE_ADMIN);
    }

    private static Set<String> changedKeys(@Nullable ConfigEntry before, @Nullable ConfigEntry after) {
        Map<String, String> old = before == null ? Map.of() : before.values();
        Map<String, String> now = after == null ? Map.of() : after.values();
        Set<String> keys = new TreeSet<>(old.keySet());
        keys.addAll(now.keySet());
        keys.removeIf(key -> old.getOrDefault(key, "").equals(now.getOrDefault(key, "")));
        return keys;
    }
}
