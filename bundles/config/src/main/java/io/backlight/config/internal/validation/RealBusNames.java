package io.backlight.config.internal.validation;

import io.backlight.api.Text;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Keeps simulated buses off the names of real ones, where they would have commands answered with no chip behind. */
final class RealBusNames {
    /** Its name is kept for it even while its bundle is away, or its file has a fault. */
    private static final String I2C_PID = "backlight.bus.i2c";

    private RealBusNames() {}

    /**
     * The simulated ones among the entries that have a real bus's name.
     *
     * @param claimants further configurations whose buses count, whether or not they are in force
     */
    static Map<ConfigId, Problem> takenBy(
            Collection<ConfigEntry> entries, Stream<ConfigEntry> claimants, ValidatorSet validators) {
        Map<String, ConfigId> simulated = new HashMap<>();
        for (ConfigEntry entry : entries) {
            if (validators.simulatedChips(entry) > 0) {
                validators.busesOffered(entry).forEach(name -> simulated.put(name, entry.id()));
            }
        }
        Map<ConfigId, Problem> refused = new TreeMap<>();
        if (simulated.isEmpty()) {
            return refused;
        }
        Map<String, String> owners = new HashMap<>();
        validators.runningRealBuses().forEach(name -> owners.put(name, "a running bundle"));
        Stream.concat(entries.stream(), claimants).distinct().forEach(entry -> {
            if (entry.id().pid().equals(I2C_PID)) {
                owners.put(entry.id().name(), entry.id().fileName());
            } else if (validators.simulatedChips(entry) == 0) {
                validators
                        .busesOffered(entry)
                        .forEach(name -> owners.put(name, entry.id().fileName()));
            }
        });
        simulated.forEach((name, id) -> {
            if (owners.containsKey(name)) {
                refused.put(
                        id,
                        new Problem(
                                id.fileName(),
                                "",
                                Text.quote(name) + " is the name of a real bus, from " + owners.get(name)
                                        + "; give the simulated bus another name"));
            }
        });
        return refused;
    }
}
