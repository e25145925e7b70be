package io.backlight.display.internal.config;

import io.backlight.api.Text;
import io.backlight.api.bus.Pins;
import io.backlight.api.chip.ChipDriver;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigValidator;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.api.display.Display;
import io.backlight.display.internal.model.DisplaySetup;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicyOption;

/** Judges displays' configurations. It is registered anew when drivers or pins come or go, so that they are judged anew. */
@Component
public final class DisplayValidator implements ConfigValidator {
    private final List<ChipDriver> drivers;
    private final List<Pins> pins;

    @Activate
    public DisplayValidator(
            @Reference(cardinality = ReferenceCardinality.AT_LEAST_ONE, policyOption = ReferencePolicyOption.GREEDY)
                    List<ChipDriver> drivers,
            @Reference(cardinality = ReferenceCardinality.MULTIPLE, policyOption = ReferencePolicyOption.GREEDY)
                    List<Pins> pins) {
        this.pins = List.copyOf(pins);
        this.drivers = List.copyOf(drivers);
    }

    @Override
    public String pid() {
        return Display.PID;
    }

    @Override
    public List<Problem> validate(ConfigEntry entry, Collection<ConfigEntry> others) {
        SetupReader.Result result = SetupReader.read(entry, drivers);
        return result.planned()
                .map(planned -> obstacles(entry, planned.setup(), others))
                .orElse(result.problems());
    }

    @Override
    public Optional<String> busNeeded(ConfigEntry entry) {
        return new Settings(DisplayConfig.class, entry).optionalText("bus");
    }

    private List<Problem> obstacles(ConfigEntry entry, DisplaySetup setup, Collection<ConfigEntry> others) {
        List<Problem> problems = new ArrayList<>();
        setup.chip()
                .pins()
                .forEach((key, pin) -> Pins.providerOf(pin, pins)
                        .flatMap(provider -> provider.objection(key, pin))
                        .ifPresent(why -> problems.add(new Problem(entry.id().fileName(), key, why))));
        for (ConfigEntry other : others) {
            if (other.id().pid().equals(Display.PID) && !other.id().equals(entry.id()) && mayClash(setup, other)) {
                SetupReader.read(other, drivers)
                        .planned()
                        .ifPresent(rival -> addClashes(entry.id().fileName(), setup, rival.setup(), problems));
            }
        }
        return problems;
    }

    /** A cheap sieve, so that hundreds of displays are not each read hundreds of times. */
    private static boolean mayClash(DisplaySetup setup, ConfigEntry other) {
        if (!setup.bus().isEmpty() && other.values().getOrDefault("bus", "").contains(setup.bus())) {
            return true;
        }
        for (String pin : setup.chip().pins().values()) {
            if (other.values().values().stream().anyMatch(value -> value.contains(pin))) {
                return true;
            }
        }
        return false;
    }

    private static void addClashes(String file, DisplaySetup setup, DisplaySetup rival, List<Problem> problems) {
        String owner = " is taken by display " + Text.quote(rival.name());
        if (!setup.bus().isEmpty() && setup.place().equals(rival.place())) {
            problems.add(
                    new Problem(
                            file,
                            "address",
                            setup.place() + owner
                                    + "; put each chip on a bus or mux port of its own, or make them one display with ganged = 2"));
        }
        setup.chip().pins().forEach((key, pin) -> {
            if (rival.chip().pins().containsValue(pin)) {
                problems.add(new Problem(file, key, "pin " + Text.quote(pin) + owner + "; give each display its own"));
            }
        });
    }
}
