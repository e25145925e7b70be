package io.backlight.config.internal.validation;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * How much one gateway takes. Counting comes before validation, so a request far past a limit is refused quickly. Only
 * growth is refused: what already runs above a limit goes on, and can be edited.
 */
final class ConfigLimits {
    private static final Map<String, Integer> MAX_OF_KIND = Map.of(
            "backlight.display", 1024, "backlight.bus.mux", 512, "backlight.mqtt", 32, "backlight.sparkplug", 32);
    private static final int MAX_OF_OTHER_KIND = 256;
    private static final Limit SIMULATED_CHIPS = new Limit("simulated chips", 16_384);
    private static final Limit CHARACTERS = new Limit("characters of settings", 1_000_000);

    private record Limit(String unit, long max) {}

    private final ValidatorSet validators;
    private final Map<Limit, Long> used = new HashMap<>();

    private ConfigLimits(ValidatorSet validators) {
        this.validators = validators;
    }

    /**
     * The changes that do not fit. All that one limit refuses share one problem.
     *
     * @param kept what is in force, without what is being deleted
     */
    static Map<ConfigId, Problem> excess(
            ValidatorSet validators, Map<ConfigId, ConfigEntry> kept, Collection<ConfigEntry> changes) {
        Map<ConfigId, Problem> refused = new TreeMap<>();
        if (changes.isEmpty()) {
            return refused;
        }
        ConfigLimits limits = new ConfigLimits(validators);
        kept.values().forEach(entry -> add(limits.used, limits.cost(entry), 1));
        Map<Limit, Problem> problems = new HashMap<>();
        // Edits first, since they may make room.
        for (ConfigEntry entry : changes.stream()
                .sorted(Comparator.comparing(change -> !kept.containsKey(change.id())))
                .toList()) {
            Map<Limit, Long> growth = limits.cost(entry);
            ConfigEntry old = kept.get(entry.id());
            if (old != null) {
                add(growth, limits.cost(old), -1);
            }
            growth.entrySet().stream()
                    .filter(more -> limits.isPassed(more.getKey(), more.getValue()))
                    .map(Map.Entry::getKey)
                    .min(Comparator.comparing(Limit::unit))
                    .ifPresentOrElse(
                            limit -> refused.put(
                                    entry.id(), problems.computeIfAbsent(limit, same -> problem(entry.id(), limit))),
                            () -> add(limits.used, growth, 1));
        }
        return refused;
    }

    private boolean isPassed(Limit limit, long growth) {
        return growth > 0 && used.getOrDefault(limit, 0L) + growth > limit.max();
    }

    private Map<Limit, Long> cost(ConfigEntry entry) {
        String pid = entry.id().pid();
        Map<Limit, Long> cost = new HashMap<>();
        cost.put(new Limit("configurations of " + pid, MAX_OF_KIND.getOrDefault(pid, MAX_OF_OTHER_KIND)), 1L);
        cost.put(SIMULATED_CHIPS, (long) validators.simulatedChips(entry));
        cost.put(
                CHARACTERS,
                entry.values().entrySet().stream()
                        .mapToLong(each ->
                                (long) each.getKey().length() + each.getValue().length())
                        .sum());
        return cost;
    }

    private static void add(Map<Limit, Long> sum, Map<Limit, Long> cost, int sign) {
        cost.forEach((limit, amount) -> sum.merge(limit, sign * amount, Long::sum));
    }

    private static Problem problem(ConfigId first, Limit limit) {
        return new Problem(
                first.fileName(),
                "",
                "is the first that does not fit: a gateway takes at most " + limit.max() + " " + limit.unit()
                        + "; delete some, or use another gateway");
    }
}
