package io.backlight.config.internal.validation;

import io.backlight.api.Text;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.support.log.Log;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the installed bundles know of configuration at one moment.
 *
 * @param validators by PID
 * @param runningBuses the names of the registered buses, of which some may come from no configuration of ours
 * @param runningRealBuses those of them that are not simulated
 */
public record ValidatorSet(
        Map<String, ConfigValidator> validators, Set<String> runningBuses, Set<String> runningRealBuses) {
    private static final Log LOG = Log.of(ValidatorSet.class);
    private static final int MAX_BUSES_LISTED = 8;

    public static ValidatorSet of(
            Collection<ConfigValidator> validators, Set<String> runningBuses, Set<String> runningRealBuses) {
        Map<String, ConfigValidator> byPid = new HashMap<>();
        validators.forEach(validator -> byPid.put(validator.pid(), validator));
        return new ValidatorSet(byPid, runningBuses, runningRealBuses);
    }

    public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        ConfigId id = entry.id();
        ConfigValidator validator = validators.get(id.pid());
        if (validator == null) {
            return unknownKind(id);
        } else if (validator.isFactory() && id.name().isEmpty()) {
            return problem(id, "has no name; call it " + id.pid() + "-<name>.cfg");
        } else if (!validator.isFactory() && !id.name().isEmpty()) {
            return problem(id, "takes no name; call it " + id.pid() + ".cfg");
        }
        try {
            return validator.validate(entry, others);
        } catch (RuntimeException | Error e) {
            LOG.error("Checking " + id.fileName() + " failed", e);
            return problem(id, "could not be checked, because of a defect that the log shows");
        }
    }

    /** The problem, if any, that no running bundle takes this configuration. */
    List<Problem> unknownKind(ConfigId id) {
        if (validators.containsKey(id.pid())) {
            return List.of();
        }
        String nearest = validators.isEmpty()
                ? ""
                : ", or rename the file (the nearest known kind is '" + Text.nearest(id.pid(), validators.keySet())
                        + "')";
        return problem(id, "no running bundle takes " + Text.quote(id.pid()) + "; start its bundle" + nearest);
    }

    Set<String> busesOffered(Collection<ConfigEntry> entries) {
        Set<String> buses = new TreeSet<>();
        for (ConfigEntry entry : entries) {
            buses.addAll(busesOffered(entry));
        }
        return buses;
    }

    Set<String> busesOffered(ConfigEntry entry) {
        return ask(entry, validator -> validator.busesOffered(entry), Set.of());
    }

    List<Problem> audit(ConfigEntry entry, Collection<ConfigEntry> all) {
        return ask(entry, validator -> validator.audit(entry, all), List.of());
    }

    int simulatedChips(ConfigEntry entry) {
        return ask(entry, validator -> validator.simulatedChips(entry), 0);
    }

    /** Whether the step adds a configuration or a simulated chip. */
    public boolean grows(Map<ConfigId, ConfigEntry> before, Map<ConfigId, ConfigEntry> after) {
        return after.values().stream().anyMatch(entry -> {
            ConfigEntry old = before.get(entry.id());
            return old == null || (!old.equals(entry) && simulatedChips(entry) > simulatedChips(old));
        });
    }

    /** Those of the others beside which an entry that is valid alone cannot run. Found by halving, as they are few. */
    public List<ConfigId> rivals(ConfigEntry entry, List<ConfigEntry> others) {
        if (others.isEmpty() || validate(entry, others).isEmpty()) {
            return List.of();
        } else if (others.size() == 1) {
            return List.of(others.get(0).id());
        }
        int half = others.size() / 2;
        return Stream.of(others.subList(0, half), others.subList(half, others.size()))
                .flatMap(part -> rivals(entry, part).stream())
                .toList();
    }

    /** The problem, if any, that the entry's bus is none of these. */
    Optional<Problem> missingBus(ConfigEntry entry, Set<String> buses) {
        return ask(entry, validator -> validator.busNeeded(entry), Optional.<String>empty())
                .filter(bus -> !buses.contains(bus))
                .map(bus -> new Problem(
                        entry.id().fileName(),
                        "bus",
                        "no bus is named " + Text.quote(bus) + "; add or mend its backlight.bus.* file"
                                + choices(buses)));
    }

    /** Asks about an entry that was valid once, though perhaps only to an earlier version of its validator. */
    private <T> T ask(ConfigEntry entry, Function<ConfigValidator, T> question, T otherwise) {
        ConfigValidator validator = validators.get(entry.id().pid());
        try {
            return validator == null ? otherwise : question.apply(validator);
        } catch (RuntimeException | Error e) {
            LOG.error("Looking into " + entry.id().fileName() + " failed", e);
            return otherwise;
        }
    }

    private static String choices(Set<String> buses) {
        return buses.isEmpty()
                ? ""
                : ", or use one of " + buses.stream().limit(MAX_BUSES_LISTED).collect(Collectors.joining(", "))
                        + (buses.size() > MAX_BUSES_LISTED ? ", ..." : "");
    }

    private static List<Problem> problem(ConfigId id, String message) {
        return List.of(new Problem(id.fileName(), "", message));
    }
}
