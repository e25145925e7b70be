package io.backlight.mqtt.remote.config.internal.change;

import io.backlight.api.Text;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.Bridge;
import io.backlight.mqtt.remote.config.internal.protocol.ConfigRequest;
import io.backlight.mqtt.remote.config.internal.protocol.RemoteConfigException;
import io.backlight.mqtt.remote.config.internal.protocol.RemoteConfigException.Code;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A step from some configurations to others. One that is only in {@code before} is deleted. */
public record ConfigChange(Map<ConfigId, ConfigEntry> before, Map<ConfigId, ConfigEntry> after) {
    private static final int MAX_CONFIGS = 4096;
    private static final String REMOTE_CONFIG = "remote.config";
    private static final int MAX_NAMED = 3;

    /** The step between two states, without what is the same in both. */
    static ConfigChange between(Map<ConfigId, ConfigEntry> from, Map<ConfigId, ConfigEntry> to) {
        Map<ConfigId, ConfigEntry> before = new TreeMap<>(from);
        Map<ConfigId, ConfigEntry> after = new TreeMap<>(to);
        before.values().removeIf(entry -> entry.equals(to.get(entry.id())));
        after.values().removeIf(entry -> entry.equals(from.get(entry.id())));
        return new ConfigChange(before, after);
    }

    /** What a {@code set} asks for, if {@link RemotePolicy} allows it. */
    public static ConfigChange ofEdits(
            Map<ConfigId, ConfigEntry> now, Map<ConfigId, Map<String, String>> edits, Set<ConfigId> deletions)
            throws RemoteConfigException {
        List<Problem> objections = new ArrayList<>();
        Stream.concat(edits.keySet().stream(), deletions.stream())
                .map(RemotePolicy::objections)
                .forEach(objections::addAll);
        RemoteConfigException.ifAny(Code.FORBIDDEN, objections);
        Map<ConfigId, ConfigEntry> next = new TreeMap<>(now);
        for (ConfigId id : deletions) {
            if (next.remove(id) == null || edits.containsKey(id)) {
                throw ConfigRequest.invalid(Text.quote(id.toString())
                        + (edits.containsKey(id)
                                ? " is both set and deleted; do one"
                                : " does not exist; config/get lists what does"));
            }
        }
        for (Map.Entry<ConfigId, Map<String, String>> edit : edits.entrySet()) {
            Map<String, String> old = values(now, edit.getKey());
            Map<String, String> given = withoutEchoes(edit.getValue(), old);
            Map<String, String> values = new HashMap<>(old);
            given.forEach((key, value) -> values.compute(key, (same, was) -> value.isEmpty() ? null : value));
            ConfigEntry entry = new ConfigEntry(edit.getKey(), values);
            objections.addAll(RemotePolicy.objections(old, entry, given.containsKey("password")));
            next.put(entry.id(), entry);
        }
        RemoteConfigException.ifAny(Code.FORBIDDEN, objections);
        if (next.size() > Math.max(now.size(), MAX_CONFIGS)) {
            throw new RemoteConfigException(
                    Code.TOO_LARGE, "there would be over " + MAX_CONFIGS + " configurations; delete some");
        }
        ConfigChange change = between(now, next);
        RemoteConfigException.ifAny(Code.FORBIDDEN, AdminPolicy.objections(change, now.values()));
        return change;
    }

    /**
     * The way back to a snapshot, if {@link RemotePolicy} allows it.
     *
     * @param overridden holds what was deleted remotely, which comes back whole
     */
    public static ConfigChange ofRollback(
            Map<ConfigId, ConfigEntry> now, Map<ConfigId, ConfigEntry> snapshot, Set<ConfigId> overridden)
            throws RemoteConfigException {
        ConfigChange change = between(changeable(now), changeable(snapshot));
        List<Problem> objections = new ArrayList<>(AdminPolicy.objections(change, now.values()));
        change.after.forEach((id, entry) -> {
            if (now.containsKey(id) || !overridden.contains(id)) {
                objections.addAll(RemotePolicy.objections(values(now, id), entry, true));
            }
        });
        RemoteConfigException.ifAny(Code.FORBIDDEN, objections);
        return change;
    }

    public Set<ConfigId> ids() {
        Set<ConfigId> ids = new TreeSet<>(before.keySet());
        ids.addAll(after.keySet());
        return ids;
    }

    public Set<ConfigId> deleted() {
        Set<ConfigId> ids = new TreeSet<>(before.keySet());
        ids.removeAll(after.keySet());
        return ids;
    }

    /** Takes back the parts that still stand; a file edited since is left alone. */
    public ConfigChange undoing(Map<ConfigId, ConfigEntry> now) {
        ConfigChange back = new ConfigChange(new TreeMap<>(after), new TreeMap<>(before));
        for (ConfigId id : ids()) {
            if (!Objects.equals(now.get(id), after.get(id))) {
                back.before.remove(id);
                back.after.remove(id);
            }
        }
        return back;
    }

    public ConfigChange without(Predicate<ConfigId> leftOut) {
        ConfigChange rest = new ConfigChange(new TreeMap<>(before), new TreeMap<>(after));
        rest.before.keySet().removeIf(leftOut);
        rest.after.keySet().removeIf(leftOut);
        return rest;
    }

    /** Refuses a change that switches remote configuration off for the bridge that it came over. */
    public void requireRemoteConfigOf(String bridge) throws RemoteConfigException {
        ConfigId own = new ConfigId(Bridge.PID, bridge);
        if (takesRemoteConfig(before.get(own)) && after.containsKey(own) && !takesRemoteConfig(after.get(own))) {
            String why = "would be off for the link that this request came over, and nothing could switch it on again;"
                    + " keep it true, or change it in the gateway's own .cfg file";
            RemoteConfigException.ifAny(Code.FORBIDDEN, List.of(new Problem(own.fileName(), REMOTE_CONFIG, why)));
        }
    }

    private static boolean takesRemoteConfig(@Nullable ConfigEntry bridge) {
        return bridge != null && new Settings(Annotation.class, bridge).flag(REMOTE_CONFIG);
    }

    /** Names what changes, and no value. */
    public String summary() {
        Set<ConfigId> ids = ids();
        return ids.stream()
                        .limit(MAX_NAMED)
                        .map(id ->
                                (!after.containsKey(id) ? "delete " : before.containsKey(id) ? "edit " : "add ") + id)
                        .collect(Collectors.joining(", "))
                + (ids.size() > MAX_NAMED ? " and " + (ids.size() - MAX_NAMED) + " more" : "");
    }

    /** A masked value that is sent back as {@code get} showed it means "as it is". */
    private static Map<String, String> withoutEchoes(Map<String, String> edit, Map<String, String> old)
            throws RemoteConfigException {
        Map<String, String> given = new HashMap<>();
        for (Map.Entry<String, String> value : edit.entrySet()) {
            String key = value.getKey();
            if (!value.getValue().contains(RemotePolicy.MASK)) {
                given.put(key, value.getValue());
            } else if (!value.getValue().equals(RemotePolicy.shown(key, old.getOrDefault(key, "")))) {
                throw ConfigRequest.invalid(
                        Text.quote(key) + " holds the mask " + RemotePolicy.MASK + "; give the real value");
            }
        }
        return given;
    }

    private static Map<ConfigId, ConfigEntry> changeable(Map<ConfigId, ConfigEntry> entries) {
        Map<ConfigId, ConfigEntry> ours = new TreeMap<>(entries);
        ours.keySet().removeIf(id -> !RemotePolicy.objections(id).isEmpty());
        return ours;
    }

    private static Map<String, String> values(Map<ConfigId, ConfigEntry> entries, ConfigId id) {
        ConfigEntry entry = entries.get(id);
        return entry == null ? Map.of() : entry.values();
    }
}
