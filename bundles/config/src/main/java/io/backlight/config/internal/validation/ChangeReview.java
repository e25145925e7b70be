package io.backlight.config.internal.validation;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Decides which changes come into force. A change that is refused leaves its configuration as it was, and what does not
 * change is not judged again, so a newcomer never displaces what runs.
 */
final class ChangeReview {
    private final ValidatorSet rules;
    private final Map<ConfigId, ConfigEntry> before;
    private final Set<String> busesBefore;
    private final Set<String> foreignBuses;
    private final NavigableMap<ConfigId, ConfigEntry> inForce;
    private final NavigableMap<ConfigId, ConfigEntry> waiting = new TreeMap<>();
    private final NavigableMap<ConfigId, List<Problem>> refusals = new TreeMap<>();

    private ChangeReview(ValidatorSet rules, Map<ConfigId, ConfigEntry> before) {
        this.rules = rules;
        this.before = before;
        inForce = new TreeMap<>(before);
        busesBefore = rules.busesOffered(before.values());
        foreignBuses = new HashSet<>(rules.runningBuses());
        foreignBuses.removeAll(busesBefore);
        busesBefore.addAll(foreignBuses);
    }

    /** Judges the step from what is in force to what is wanted. */
    static ChangeReview of(ValidatorSet rules, Map<ConfigId, ConfigEntry> before, Map<ConfigId, ConfigEntry> wanted) {
        ChangeReview review = new ChangeReview(rules, before);
        review.inForce.keySet().retainAll(wanted.keySet());
        wanted.forEach((id, entry) -> {
            if (!entry.equals(before.get(id))) {
                review.waiting.put(id, entry);
            }
        });
        Map<ConfigId, Problem> excess = ConfigLimits.excess(rules, review.inForce, review.waiting.values());
        review.waiting.keySet().removeAll(excess.keySet());
        review.admitTogether();
        review.admitSingly();
        excess.forEach((id, problem) -> review.refusals.put(id, List.of(problem)));
        return review;
    }

    NavigableMap<ConfigId, ConfigEntry> inForce() {
        return inForce;
    }

    NavigableMap<ConfigId, List<Problem>> refusals() {
        return refusals;
    }

    /** The configurations in force that wait for a bus. */
    List<Problem> missingBuses() {
        return missingBuses(entry -> true);
    }

    /** Those of {@link #missingBuses} that this step brings about. */
    List<Problem> newlyMissingBuses() {
        return missingBuses(entry -> !entry.equals(before.get(entry.id())) || hadItsBus(entry.id()));
    }

    private List<Problem> missingBuses(Predicate<ConfigEntry> among) {
        Set<String> buses = buses(inForce);
        return inForce.values().stream()
                .flatMap(entry -> rules.missingBus(entry, buses).filter(problem -> among.test(entry)).stream())
                .toList();
    }

    /** Admits the changes that are valid beside each other, such as two displays that trade places. */
    private void admitTogether() {
        Map<ConfigId, ConfigEntry> hopeful = new TreeMap<>(waiting);
        while (!hopeful.isEmpty()) {
            Map<ConfigId, ConfigEntry> world = new LinkedHashMap<>(inForce);
            world.putAll(hopeful);
            if (hopeful.values().removeIf(entry -> !validate(entry, world).isEmpty())) {
                continue;
            }
            Set<String> buses = buses(world);
            if (!hopeful.values().removeIf(entry -> stranded(entry, buses).isPresent())) {
                inForce.putAll(hopeful);
                waiting.keySet().removeAll(hopeful.keySet());
                return;
            }
        }
    }

    /** Takes the rest in the order of their names, so that of two rivals the first wins. */
    private void admitSingly() {
        int left;
        do {
            left = waiting.size();
            refusals.clear();
            Set<String> buses = buses(inForce);
            for (ConfigEntry entry : List.copyOf(waiting.values())) {
                List<Problem> problems = validate(entry, inForce);
                if (problems.isEmpty()) {
                    problems = stranded(entry, buses).stream().toList();
                }
                if (problems.isEmpty()) {
                    inForce.put(entry.id(), entry);
                    waiting.remove(entry.id());
                } else {
                    refusals.put(entry.id(), problems);
                }
            }
        } while (waiting.size() < left);
    }

    /** Lifts the entry's own place out of the world meanwhile, where a copy for each would take quadratic time. */
    private List<Problem> validate(ConfigEntry entry, Map<ConfigId, ConfigEntry> world) {
        ConfigEntry own = world.remove(entry.id());
        List<Problem> problems = rules.validate(entry, Collections.unmodifiableCollection(world.values()));
        if (own != null) {
            world.put(entry.id(), own);
        }
        return problems;
    }

    /** Something new may wait for its bus, but an edit may not take what runs off to a bus that is not there. */
    private Optional<Problem> stranded(ConfigEntry entry, Set<String> buses) {
        return hadItsBus(entry.id()) ? rules.missingBus(entry, buses) : Optional.empty();
    }

    private boolean hadItsBus(ConfigId id) {
        ConfigEntry old = before.get(id);
        return old != null && rules.missingBus(old, busesBefore).isEmpty();
    }

    private Set<String> buses(Map<ConfigId, ConfigEntry> world) {
        Set<String> buses = rules.busesOffered(world.values());
        buses.addAll(foreignBuses);
        return buses;
    }
}
