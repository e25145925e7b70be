package io.backlight.mqtt.remote.config.internal.change;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.mqtt.remote.config.internal.config.RemoteValidator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** What a caller may see and change. Whatever names something on the gateway's own machine is for its files alone. */
public final class RemotePolicy {
    static final String MASK = "********";

    /** Goes by the words in a key, so that it also covers such keys of bundles yet to be written. */
    private static final Pattern LOCAL_KEY =
            Pattern.compile("(.*\\.)?(file|path|dir|folder|tls|record|device|gpio|pin)(\\..*)?|enable\\.pwm");

    /** Karaf's Config Admin puts a file or an environment variable in place of {@code $[secret:x]} or {@code $[env:X]}. */
    private static final String PLACEHOLDER = "$[";

    private static final Pattern SENSOR_NAME = Pattern.compile("(\\w[\\w:.-]*)?");

    private static final List<String> LOCAL_PIDS = List.of(RemoteValidator.PID, "backlight.update");

    private static final String URL = "url";
    private static final String PROXY = "proxy";
    private static final String PASSWORD = "password";
    private static final String PASSWORD_FILE = "password.file";
    private static final String CHANGE_LOCALLY = "; change it in the gateway's own .cfg file";

    private RemotePolicy() {}

    public static boolean isOurs(ConfigId id) {
        return id.pid().startsWith("backlight.");
    }

    /** The value as a reply shows it. A URL can carry a login before its host, or a token in its query. */
    public static String shown(String key, String value) {
        if (ConfigEntry.isSecret(key) && !value.isEmpty()) {
            return MASK;
        }
        if (key.equals(PROXY)) {
            return value.replaceFirst("(?s)^(\\w+://)?.*@", "$1" + MASK + "@");
        }
        return key.equals(URL)
                ? value.replaceFirst("(?s)^((?>.*?//)).*@", "$1" + MASK + "@").replaceFirst("\\?.*", "?" + MASK)
                : value;
    }

    public static ConfigEntry shown(ConfigEntry entry) {
        Map<String, String> values = new HashMap<>(entry.values());
        values.replaceAll(RemotePolicy::shown);
        return new ConfigEntry(entry.id(), values);
    }

    /** Why a caller may not touch this configuration at all. */
    static List<Problem> objections(ConfigId id) {
        if (isOurs(id) && !LOCAL_PIDS.contains(id.pid())) {
            return List.of();
        }
        return List.of(new Problem(
                id.fileName(),
                "",
                "cannot be changed remotely; only backlight.* configurations can, other than "
                        + String.join(" and ", LOCAL_PIDS)));
    }

    /**
     * Why a caller may not turn the one set of values into the other.
     *
     * @param passwordGiven whether the password in {@code after} was meant for its URL and proxy, and not merely left standing
     */
    static List<Problem> objections(Map<String, String> before, ConfigEntry after, boolean passwordGiven) {
        List<Problem> problems = new ArrayList<>();
        String file = after.id().fileName();
        Set<String> changed = new TreeSet<>(before.keySet());
        changed.addAll(after.values().keySet());
        changed.removeIf(
                key -> before.getOrDefault(key, "").equals(after.values().getOrDefault(key, "")));
        for (String key : changed) {
            if (LOCAL_KEY.matcher(key).matches() && !namesNoFile(after, key, before.getOrDefault(key, ""))) {
                problems.add(new Problem(
                        file, key, "names a file, device or pin, so only the gateway's own .cfg file can change it"));
            } else if (after.values().getOrDefault(key, "").contains(PLACEHOLDER)) {
                problems.add(new Problem(
                        file, key, "holds " + PLACEHOLDER + ", which can stand for a file; use another value"));
            }
        }
        if (changed.contains(URL)) {
            leak(after, passwordGiven, "to another broker").ifPresent(why -> problems.add(new Problem(file, URL, why)));
        }
        if (changed.contains(PROXY)) {
            boolean storedToken = !changed.contains(URL)
                    && after.values().getOrDefault(URL, "").contains("?");
            leak(after, passwordGiven, "another way")
                    .or(() -> storedToken
                            ? Optional.of("would send the query of 'url' another way" + CHANGE_LOCALLY)
                            : Optional.empty())
                    .ifPresent(why -> problems.add(new Problem(file, PROXY, why)));
        }
        return problems;
    }

    /** Says which password the caller does not know, and would have sent there. */
    private static Optional<String> leak(ConfigEntry entry, boolean passwordGiven, String where) {
        if (has(entry, PASSWORD_FILE)) {
            return Optional.of("would send password.file " + where + CHANGE_LOCALLY);
        }
        return has(entry, PASSWORD) && !passwordGiven
                ? Optional.of("would send the stored password " + where + "; give 'password' too, or null")
                : Optional.empty();
    }

    /** A rule may have any name. A light sensor's name is only compared with those of the kernel's IIO devices. */
    private static boolean namesNoFile(ConfigEntry entry, String key, String before) {
        return switch (entry.id().pid()) {
            case "backlight.schedule" -> key.startsWith("rule.");
            case "backlight.ambient" ->
                key.equals("device")
                        && SENSOR_NAME.matcher(before).matches()
                        && SENSOR_NAME
                                .matcher(entry.values().getOrDefault(key, ""))
                                .matches();
            default -> false;
        };
    }

    private static boolean has(ConfigEntry entry, String key) {
        return !entry.values().getOrDefault(key, "").isEmpty();
    }
}
