package io.backlight.support.diagnosis;

import io.backlight.api.Text;
import io.backlight.api.automation.LevelSource;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.FaultType;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says why a display is not running, or not as its file says. */
public final class DisplayDiagnosis {
    private DisplayDiagnosis() {}

    public static String of(GatewaySnapshot snapshot, String name) {
        snapshot.requireDisplay(name);
        List<Problem> own = snapshot.problemsOf(name);
        Optional<Display> display = snapshot.display(name);
        List<String> lines = new ArrayList<>();
        if (display.isPresent()) {
            lines.add(name
                    + display.get()
                            .state()
                            .map(DisplayDiagnosis::condition)
                            .orElse(" is starting; its chip has not been tried yet."));
            busProblems(snapshot, display.get().info().bus()).forEach(problem -> lines.add("  " + problem));
            if (!own.isEmpty()) {
                lines.add("Its configuration needs mending; it keeps its last good settings meanwhile:");
            }
        } else if (own.isEmpty()) {
            lines.add(name + " is configured but not running; check that the display and driver bundles are active.");
        } else {
            lines.add(name + " is not running, because of its configuration:");
        }
        own.forEach(problem -> lines.add("  " + problem));
        return lines(lines.stream());
    }

    /** As {@link #of(GatewaySnapshot, String)}, and what its schedule or sensor asks for. */
    public static String why(GatewaySnapshot snapshot, String name, List<LevelSource> sources) {
        return of(snapshot, name)
                + snapshot.display(name)
                        .flatMap(found ->
                                LevelSource.demandFor(name, found.info().groups(), sources))
                        .map(demand ->
                                "\nIts " + (demand.control() == LevelSource.Kind.SCHEDULE ? "schedule" : "sensor")
                                        + " says: " + Text.oneLine(demand.reason()))
                        .orElse("");
    }

    public static String of(String name, Outcome outcome) {
        return outcome instanceof Outcome.Done done
                ? name + condition(done.state())
                : name + " refused: " + ((Outcome.Refused) outcome).message();
    }

    public static String faults(DisplayState state) {
        return state.faultTypes().stream()
                .map(type ->
                        Text.keyword(type) + (type == FaultType.CHANNEL_FAILED ? " " + state.failedChannels() : ""))
                .collect(Collectors.joining(", "));
    }

    public static String control(DisplayState state) {
        Instant until = state.until();
        return Text.keyword(state.control()) + (until == null ? "" : " until " + until.truncatedTo(ChronoUnit.SECONDS));
    }

    public static String lines(Stream<String> lines) {
        return lines.distinct().map(Text::oneLine).collect(Collectors.joining("\n"));
    }

    private static String condition(DisplayState state) {
        if (!state.available()) {
            return " is unavailable: " + state.unavailable();
        }
        return " is running and " + (state.on() ? "on at " + Text.number(state.brightness()) + " %" : "off")
                + (state.faults().isEmpty() ? ", with no fault." : ", with faults: " + faults(state) + ".")
                + " Control: " + control(state) + ".";
    }

    /** Those of the bus's own file, of the mux whose port it is, and of the physical bus beneath. */
    private static Stream<Problem> busProblems(GatewaySnapshot snapshot, String bus) {
        Set<String> names = new HashSet<>(List.of(bus));
        snapshot.buses().stream()
                .filter(each -> each.name().equals(bus))
                .forEach(each -> names.add(each.route().get(0)));
        return snapshot.problems().stream().filter(problem -> {
            ConfigId id = ConfigId.parse(problem.file().replaceFirst("\\.cfg$", ""));
            return id.pid().startsWith("backlight.bus.")
                    && (names.contains(id.name()) || bus.startsWith(id.name() + "."));
        });
    }
}
