package io.backlight.cli.fleet;

import io.backlight.api.Names;
import io.backlight.api.Text;
import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.broker.Deadline;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.JsonValue;
import io.backlight.cli.model.VerbFailure;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** The gateways and displays that the broker's retained messages tell of. */
public final class Fleet {
    /** MQTT does not say when the last retained message has come; a pause this long is taken to. */
    private static final Duration QUIET = Duration.ofMillis(250);

    /** How long a pause may be while something that is looked for has yet to come. */
    private static final Duration QUIET_WHILE_LACKING = Duration.ofSeconds(3);

    private final BrokerClient client;
    private final SortedMap<String, String> statuses = new TreeMap<>();
    private final SortedMap<String, JsonValue> infos = new TreeMap<>();
    private final Map<String, BrokerClient.Incoming> displayTopics = new HashMap<>();

    /** A display, with its entry in its gateway's {@code info}. */
    public record Member(DisplayAddress target, JsonValue info) {}

    private Fleet(BrokerClient client) {
        this.client = client;
    }

    /** Reads one gateway or, for an empty id, all; more patiently for as long as the fleet is not yet as expected. */
    public static Fleet read(BrokerClient client, String gateway, Predicate<Fleet> expected) throws VerbFailure {
        Fleet fleet = new Fleet(client);
        String level = gateway.isEmpty() ? "+" : gateway;
        client.subscribe(level + "/status", level + "/info");
        fleet.listen(() -> fleet.statuses.keySet().equals(fleet.infos.keySet()) && expected.test(fleet), QUIET);
        return fleet;
    }

    /** Finds the one display that the user means, on a gateway that is not known to be offline. */
    public static Member find(BrokerClient client, DisplayAddress target) throws VerbFailure {
        Fleet fleet =
                read(client, target.gateway(), known -> !known.matching(target).isEmpty());
        List<Member> found = fleet.matching(target);
        if (found.isEmpty()) {
            List<String> names = fleet.members().stream()
                    .map(member -> member.target().display())
                    .toList();
            throw new VerbFailure(
                    VerbFailure.REFUSED,
                    "no gateway under " + client.root() + "/ announces the display " + target
                            + (names.isEmpty()
                                    ? "; check --url and --root"
                                    : "; the nearest name is " + Text.nearest(target.display(), names)));
        }
        if (found.size() > 1) {
            throw new VerbFailure(
                    VerbFailure.USAGE,
                    found.size() + " gateways have a display " + target + "; name one, as in "
                            + found.get(0).target());
        }
        String gateway = found.get(0).target().gateway();
        if (fleet.status(gateway).equals("offline")) {
            throw new VerbFailure(VerbFailure.NO_ANSWER, "the gateway " + gateway + " is offline; nothing was sent");
        }
        return found.get(0);
    }

    /** Adds each display's state and availability, one gateway at a time so that no broker's queue overflows. */
    public void readStates() throws VerbFailure {
        for (String gateway : List.copyOf(infos.keySet())) {
            client.subscribe(gateway + "/display/+/availability", gateway + "/display/+/state");
        }
        List<DisplayAddress> targets = members().stream().map(Member::target).toList();
        listen(
                () -> targets.stream()
                        .allMatch(target -> displayTopics.containsKey(target.topic("availability"))
                                && (!isAvailable(target) || state(target).isPresent())),
                Duration.ZERO);
    }

    public SortedSet<String> gateways() {
        SortedSet<String> ids = new TreeSet<>(infos.keySet());
        ids.addAll(statuses.keySet());
        return ids;
    }

    public String status(String gateway) {
        return statuses.getOrDefault(gateway, "unknown");
    }

    public JsonValue info(String gateway) {
        return infos.getOrDefault(gateway, JsonValue.MISSING);
    }

    public List<Member> members() {
        return infos.keySet().stream()
                .flatMap(gateway -> members(gateway).stream())
                .toList();
    }

    public List<Member> members(String gateway) {
        return info(gateway).get("displays").items().stream()
                .filter(display -> Names.objection(display.get("name").text()).isEmpty())
                .map(display -> new Member(
                        new DisplayAddress(gateway, display.get("name").text()), display))
                .toList();
    }

    public JsonValue state(DisplayAddress target) {
        BrokerClient.Incoming state = displayTopics.get(target.topic("state"));
        return state == null ? JsonValue.MISSING : state.json();
    }

    public boolean isAvailable(DisplayAddress target) {
        BrokerClient.Incoming availability = displayTopics.get(target.topic("availability"));
        return availability != null && availability.text().equals("online");
    }

    private List<Member> matching(DisplayAddress target) {
        return members().stream()
                .filter(member -> target.covers(member.target()))
                .toList();
    }

    /** Takes messages until they pause, or for the time-out on a broker that never rests. */
    private void listen(BooleanSupplier complete, Duration quiet) throws VerbFailure {
        for (Deadline end = Deadline.after(client.timeout()); end.leftNanos() > 0; ) {
            Optional<BrokerClient.Incoming> next = client.next(Deadline.after(quiet));
            if (next.isEmpty() && !complete.getAsBoolean()) {
                next = client.next(Deadline.after(QUIET_WHILE_LACKING));
            }
            if (next.isEmpty()) {
                return;
            }
            take(next.get());
        }
    }

    private void take(BrokerClient.Incoming heard) {
        String gateway = heard.levels().get(0);
        if (Names.objection(gateway).isPresent() || heard.message().payload().length == 0) {
            return;
        }
        switch (heard.levels().get(1)) {
            case "status" -> statuses.put(gateway, heard.text());
            case "info" -> infos.put(gateway, heard.json());
            default -> displayTopics.put(String.join("/", heard.levels()), heard);
        }
    }
}
