package io.backlight.mqtt.bridge.internal.services;

import io.backlight.api.display.Display;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which displays there are: those that run, and those that are configured and may be back. Thread-safe. */
public final class DisplayDirectory {
    private final BridgeServices services;
    private final Map<String, List<String>> lastGroups = new ConcurrentHashMap<>();
    private volatile @Nullable Set<String> configured;

    public DisplayDirectory(BridgeServices services) {
        this.services = services;
    }

    /** Asks again which displays are configured; false if that cannot be told now. May block briefly. */
    public boolean refresh() {
        Optional<Set<String>> found = services.framework().configuredDisplays();
        found.ifPresent(names -> configured = names);
        lastGroups.keySet().removeIf(name -> !isExpected(name));
        return found.isPresent();
    }

    /** Notes the display's groups, so that it can be answered for while it is away. */
    public void remember(Display display) {
        lastGroups.put(display.name(), display.info().groups());
    }

    @Nullable
    public Display running(String name) {
        return services.displays().get(name);
    }

    /** Whether the display runs or is configured; true while that is not known. */
    public boolean isExpected(String name) {
        Set<String> names = configured;
        return names == null || names.contains(name) || running(name) != null;
    }

    /** The displays that are configured but do not run. */
    public List<String> absent() {
        return Stream.ofNullable(configured)
                .flatMap(Set::stream)
                .filter(name -> running(name) == null)
                .toList();
    }

    /** In the order of their buses, which keeps the ports of one mux together and so saves closing it. */
    public Set<String> membersOf(String group) {
        Set<String> members = services.displays().values().stream()
                .filter(display -> display.info().groups().contains(group))
                .map(display -> Map.entry(display.name(), display.info().bus()))
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        for (String name : Objects.requireNonNullElse(configured, Set.<String>of())) {
            if (!members.contains(name)
                    && lastGroups.getOrDefault(name, List.of(Display.ALL)).contains(group)
                    && running(name) == null) {
                members.add(name);
            }
        }
        return members;
    }
}
