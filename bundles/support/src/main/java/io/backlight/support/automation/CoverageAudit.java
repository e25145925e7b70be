package io.backlight.support.automation;

import io.backlight.api.Text;
import io.backlight.api.automation.Coverage;
import io.backlight.api.automation.LevelSource;
import io.backlight.api.config.Problem;
import io.backlight.api.display.Display;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Finds where a source does not reach the displays that it was meant for. That is no reason to refuse its
 * configuration, since displays come and go, but it must not pass in silence.
 *
 * @param groupsByDisplay the gateway's displays
 * @param sources all sources, of both kinds
 */
public record CoverageAudit(Map<String, List<String>> groupsByDisplay, Collection<LevelSource> sources) {
    /** The time between audits; also what displays are given to start, or to come back from a hot swap. */
    public static final Duration PERIOD = Duration.ofSeconds(10);

    public static CoverageAudit of(Collection<Display> displays, Collection<LevelSource> sources) {
        Map<String, List<String>> groups = new TreeMap<>();
        displays.forEach(display -> groups.put(display.name(), display.info().groups()));
        return new CoverageAudit(groups, sources);
    }

    /** The displays that the source has, and no other of its kind. */
    public List<String> displaysOf(LevelSource source) {
        return covered(source)
                .filter(display -> chosen(source.kind(), display).equals(Optional.of(source)))
                .toList();
    }

    public Optional<LevelSource> chosen(LevelSource.Kind kind, String display) {
        return LevelSource.find(kind, display, groups(display), sources);
    }

    public List<Problem> problems(LevelSource source, String file) {
        List<Problem> problems = new ArrayList<>();
        Coverage coverage = source.coverage();
        for (String name : new TreeSet<>(coverage.displays())) {
            if (!groupsByDisplay.containsKey(name)) {
                String nearest = groupsByDisplay.isEmpty()
                        ? ""
                        : " (the nearest is " + Text.quote(Text.nearest(name, groupsByDisplay.keySet())) + ")";
                problems.add(new Problem(
                        file,
                        "displays",
                        "no display is named " + Text.quote(name) + "; add it, or mend the name" + nearest));
            }
        }
        if (problems.isEmpty() && covered(source).findAny().isEmpty()) {
            problems.add(new Problem(file, "groups", "no display is in these groups; add one to a display's 'groups'"));
        }
        covered(source)
                .forEach(
                        display -> chosen(source.kind(), display)
                                .filter(rival -> !rival.name().equals(source.name())
                                        && rival.coverage().match(display, groups(display))
                                                == coverage.match(display, groups(display)))
                                .ifPresent(
                                        rival -> problems.add(
                                                new Problem(
                                                        file,
                                                        "groups",
                                                        "display " + Text.quote(display) + " follows "
                                                                + Text.quote(rival.name())
                                                                + ", which has it too; name it under 'displays' in the one that it should follow"))));
        return problems;
    }

    private Stream<String> covered(LevelSource source) {
        return groupsByDisplay.keySet().stream()
                .filter(display -> source.coverage().covers(display, groups(display)));
    }

    private List<String> groups(String display) {
        return groupsByDisplay.getOrDefault(display, List.of());
    }
}
