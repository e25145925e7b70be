package io.backlight.mqtt.bridge.internal.outbound;

import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Simulation;
import io.backlight.api.config.Problem;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayInfo;
import io.backlight.api.journal.Journal;
import io.backlight.api.mqtt.Delivery;
import io.backlight.api.mqtt.Message;
import io.backlight.mqtt.bridge.internal.link.BrokerProblems;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import io.backlight.mqtt.bridge.internal.protocol.JsonMembers;
import io.backlight.mqtt.bridge.internal.services.BridgeServices;
import io.backlight.mqtt.bridge.internal.timing.Debounce;
import io.backlight.support.update.UpdateJson;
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
public final class InfoTopic {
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
    private final BridgeServices services;
    private final LatestValuePublisher latest;
    private final BrokerProblems brokerProblems;
    private final Debounce publishing;
    private final Debounce faultsCheck;
    private List<Map<String, Object>> standingFaults = List.of();
    private Form form = Form.FULL;

    public InfoTopic(
            BridgeTopics topics,
            BridgeServices services,
            LatestValuePublisher latest,
            BrokerProblems brokerProblems,
            Lane lane) {
        this.brokerProblems = brokerProblems;
        topic = topics.gateway("info");
        this.services = services;
        this.latest = latest;
        publishing = new Debounce(lane, DELAY, this::publishInFull);
        faultsCheck = new Debounce(lane, DELAY, () -> {
            if (!readStandingFaults().equals(standingFaults)) {
                publishInFull();
            }
        });
    }

    public void ask() {
        publishing.ask();
    }

    public void journalGrew() {
        faultsCheck.ask();
    }

    public void publishInFull() {
        standingFaults = readStandingFaults();
        form = Form.FULL;
        publish();
    }

    private void publish() {
        Form tried = form;
        latest.put(Message.retained(topic, document().json()), delivery -> {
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

    private JsonMembers document() {
        Collection<Display> displays = services.displays().values();
        List<Map<String, Object>> errors = errors();
        Set<String> simulated =
                services.simulations().all().stream().map(Simulation::bus).collect(Collectors.toSet());
        int errorsShown = switch (form) {
            case FULL, NO_DETAILS -> errors.size();
            case NAMES -> Math.min(errors.size(), ERRORS_WHEN_BRIEF);
            case COUNTS -> 0;
        };
        JsonMembers info = new JsonMembers()
                .with("gateway", services.gateway().id())
                .with("version", services.gateway().version())
                .with(
                        "update",
                        services.updates().newest().map(UpdateJson::members).orElse(null))
                .with(
                        "displays",
                        displays.stream()
                                .filter(display -> form != Form.COUNTS)
                                .map(display -> describe(display, simulated).map())
                                .toList())
                .with("bundles", form == Form.FULL ? services.framework().bundles() : List.of())
                .with("faults", standingFaults)
                .with("errors", errors.subList(0, errorsShown));
        return form == Form.FULL
                ? info
                : info.with("truncated", true)
                        .with("displayCount", displays.size())
                        .with("errorCount", errors.size());
    }

    private JsonMembers describe(Display display, Set<String> simulatedBuses) {
        DisplayInfo info = display.info();
        JsonMembers entry = new JsonMembers().with("name", display.name()).with("chip", info.chip());
        if (form == Form.NAMES) {
            return entry;
        }
        OptionalInt pollMillis = services.monitors()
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
        return new JsonMembers()
                .with("bus", route.get(0))
                .with("at", at.isEmpty() ? null : at)
                .map();
    }

    /** Those of what is no display, which no state shows. */
    private List<Map<String, Object>> readStandingFaults() {
        return services.journals().newest().map(Journal::standing).orElse(List.of()).stream()
                .map(raised -> new JsonMembers()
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
                        services.problems().all().stream()
                                .flatMap(problems -> problems.list().stream())
                                .sorted(order))
                .distinct()
                .map(problem -> new JsonMembers()
                        .with("file", problem.file())
                        .with("key", problem.key())
                        .with("message", problem.message())
                        .map())
                .toList();
    }
}
