package io.backlight.support.diagnosis;

import io.backlight.api.Text;
import io.backlight.api.bus.Bus;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Configurations;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Problems;
import io.backlight.api.display.Display;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What the gateway has at one moment.
 *
 * @param configured the names of the displays whose configurations are in force
 */
public record GatewaySnapshot(List<Display> displays, List<Bus> buses, List<Problem> problems, Set<String> configured) {
    public static GatewaySnapshot of(ServiceLookup services) {
        return new GatewaySnapshot(
                services.all(Display.class),
                services.all(Bus.class),
                services.all(Problems.class).stream()
                        .flatMap(each -> each.list().stream())
                        .toList(),
                services.all(Configurations.class).stream()
                        .flatMap(each -> each.inForce().keySet().stream())
                        .filter(id -> id.pid().equals(Display.PID))
                        .map(ConfigId::name)
                        .collect(Collectors.toSet()));
    }

    /** Every display that runs, is configured, or has a file that was refused. */
    public Set<String> displayNames() {
        Set<String> names = new TreeSet<>(configured);
        displays.forEach(display -> names.add(display.name()));
        problems.forEach(problem -> displayOf(problem).ifPresent(names::add));
        return names;
    }

    public Optional<Display> display(String name) {
        return displays.stream().filter(display -> display.name().equals(name)).findAny();
    }

    /** At least one. */
    public List<Display> members(String group) {
        List<Display> members = displays.stream()
                .filter(display -> display.info().groups().contains(group))
                .toList();
        if (members.isEmpty()) {
            throw unknown(
                    "group",
                    group,
                    displays.stream()
                            .flatMap(display -> display.info().groups().stream())
                            .toList());
        }
        return members;
    }

    public List<Problem> problemsOf(String display) {
        return problems.stream()
                .filter(problem -> displayOf(problem).equals(Optional.of(display)))
                .toList();
    }

    public Bus bus(String name) {
        return buses.stream()
                .filter(bus -> bus.name().equals(name))
                .findAny()
                .orElseThrow(
                        () -> unknown("bus", name, buses.stream().map(Bus::name).toList()));
    }

    public void requireDisplay(String name) {
        if (!displayNames().contains(name)) {
            throw unknown("display", name, displayNames());
        }
    }

    private static IllegalArgumentException unknown(String kind, String name, Collection<String> known) {
        return new IllegalArgumentException("no " + kind + " is named " + Text.quote(name) + "; "
                + (known.isEmpty()
                        ? "there is none at all"
                        : "the nearest is " + Text.quote(Text.nearest(name, known))));
    }

    private static Optional<String> displayOf(Problem problem) {
        ConfigId id = ConfigId.parse(problem.file().replaceFirst("(?i)\\.cfg$", ""));
        return id.pid().equalsIgnoreCase(Display.PID) && !id.name().isEmpty()
                ? Optional.of(id.name())
                : Optional.empty();
    }
}
