package io.backlight.mqtt.bridge.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Simulation;
import io.backlight.api.config.Problem;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayInfo;
import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps {@code info} up to date, in the fullest form that the broker takes. Only {@link #ask} and {@link #journalGrew} are thread-safe. */
final class InfoTopic {
    static final Duration DELAY = Duration.ofMillis(200);

    private static final int ERRORS_WHEN_BRIEF = 3;

    /** Each form leaves out more than the one before. */
    private enum Form {
        FULL,
        NO_DETAILS,
        NAMES,
        COUNTS
    }

    private final String topic;
    private final Surroundings surroundings;
    private final Newest newest;
    private final BrokerProblems brokerProblems;
    private final Debounce publishing;
    private final Debounce faultsCheck;
    private List<Map<String, Object>> standingFaults = List.of();
    private Form form = Form.FULL;

    InfoTopic(Topics topics, Surroundings surroundings, Newest newest, BrokerProblems brokerProblems, Lane lane) {
        this.brokerProblems = brokerProblems;
        topic = topics.gateway("info");
        this.surroundings = surroundings;
        this.newest = newest;
        publishing = new Debounce(lane, DELAY, this::publishInFull);
        faultsCheck = new Debounce(lane, DELAY, () -> {
            if (!readStandingFaults().equals(standingFaults)) {
                publishInFull();
            }
        });
    }

    void ask() {
        publishing.ask();
    }

    void journalGrew() {
        faultsCheck.ask();
    }

    void publishInFull() {
        standingFaults = readStandingFaults();
        form = Form.FULL;
        publish();
    }

    private void publish() {
        Form tried = form;
        newest.put(Message.retained(topic, document().json()), delivery -> {
            if (delivery == Delivery.TOO_LARGE && tried != Form.COUNTS) {
                form = switch (tried) {
                    case FULL -> Form.NO_DETAILS;
                    case NO_DETAILS -> Form.NAMES;
                    default -> Form.COUNTS;
                };
                publish();
            }
        });
    }

    private Members document() {
        Collection<Display> displays = surroundings.displays().values();
        List<Map<String, Object>> errors = errors();
        Set<String> simulated =
                surroundings.simulations().all().stream().map(Simulation::bus).collect(Collectors.toSet());
        int errorsShown = switch (form) {
            case FULL, NO_DETAILS -> errors.size();
            case NAMES -> Math.min(errors.size(), ERRORS_WHEN_BRIEF);
            case COUNTS -> 0;
        };
        Members info = new Members()
                .with("gateway", surroundings.gateway().id())
                .with("version", surroundings.gateway().version())
                .with(
                        "displays",
                        displays.stream()
                                .filter(display -> form != Form.COUNTS)
                                .map(display -> describe(display, simulated).map())
                                .toList())
                .with("bundles", form == Form.FULL ? surroundings.host().bundles() : List.of())
                .with("faults", standingFaults)
                .with("errors", errors.subList(0, errorsShown));
        return form == Form.FULL
                ? info
                : info.with("truncated", true)
                        .with("displayCount", displays.size())
                        .with("errorCount", errors.size());
    }

    private Members describe(Display display, Set<String> simulatedBuses) {
        DisplayInfo info = display.info();
        Members entry = new Members().with("name", display.name()).with("chip", info.chip());
        if (form == Form.NAMES) {
            return entry;
        }
        OptionalInt pollMillis = surroundings
                .monitors()
                .newest()
                .map(monitor -> monitor.pollMillis(display.name()))
                .orElse(OptionalInt.empty());
        return entry.with("bus", info.bus())
                .with("address", info.address())
                .with("groups", info.groups())
                .with("channels", info.channels())
                .with("channelSets", info.channelSets())
                .with("abilities", info.abilities())
                .with("pollMs", pollMillis.isPresent() ? pollMillis.getAsInt() : null)
                .with("details", form == Form.FULL ? info.details() : null)
                .with("simulated", simulation(info, simulatedBuses));
    }

    private static @Nullable Map<String, Object> simulation(DisplayInfo info, Set<String> simulatedBuses) {
        if (!(info.details().get("route") instanceof List<?> route)
                || route.isEmpty()
                || !simulatedBuses.contains(String.valueOf(route.get(0)))) {
            return null;
        }
        String at = route.stream().skip(1).map(String::valueOf).collect(Collectors.joining("/"));
        return new Members()
                .with("bus", route.get(0))
                .with("at", at.isEmpty() ? null : at)
                .map();
    }

    /** Those of what is no display, which no state shows. */
    private List<Map<String, Object>> readStandingFaults() {
        return surroundings.journals().newest().map(Journal::standing).orElse(List.of()).stream()
                .map(raised -> new Members()
                        .with("type", raised.typeName())
                        .with("source", raised.source())
                        .map())
                .toList();
    }

    private List<Map<String, Object>> errors() {
        Comparator<Problem> order = Comparator.comparing(Problem::toString);
        // The broker's go first, so that a brief form still says that the gateway is deaf.
        return Stream.concat(
                        brokerProblems.all().stream().sorted(order),
                        surroundings.problems().all().stream()
                                .flatMap(problems -> problems.list().stream())
                                .sorted(order))
                .distinct()
                .map(problem -> new Members()
                        .with("file", problem.file())
                        .with("key", problem.key())
                        .with("message", problem.message())
                        .map())
                .toList();
    }
}
