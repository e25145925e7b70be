package io.backlight.cli;

import io.backlight.api.Names;
import io.backlight.api.Text;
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
final class Fleet {
    /** MQTT does not say when the last retained message has come; a pause this long is taken to. */
    private static final Duration QUIET = Duration.ofMillis(250);

    /** How long a pause may be while something that is looked for has yet to come. */
    private static final Duration QUIET_WHILE_LACKING = Duration.ofSeconds(3);

    private final Session session;
    private final SortedMap<String, String> statuses = new TreeMap<>();
    private final SortedMap<String, Node> infos = new TreeMap<>();
    private final Map<String, Session.Heard> displayTopics = new HashMap<>();

    /** A display, with its entry in its gateway's {@code info}. */
    record Member(Target target, Node info) {}

    private Fleet(Session session) {
        this.session = session;
    }

    /** Reads one gateway or, for an empty id, all; more patiently for as long as the fleet is not yet as expected. */
    static Fleet read(Session session, String gateway, Predicate<Fleet> expected) throws Failure {
        Fleet fleet = new Fleet(session);
        String level = gateway.isEmpty() ? "+" : gateway;
        session.subscribe(level + "/status", level + "/info");
        fleet.listen(() -> fleet.statuses.keySet().equals(fleet.infos.keySet()) && expected.test(fleet), QUIET);
        return fleet;
    }

    /** Finds the one display that the user means, on a gateway that is not known to be offline. */
    static Member find(Session session, Target target) throws Failure {
        Fleet fleet =
                read(session, target.gateway(), known -> !known.matching(target).isEmpty());
        List<Member> found = fleet.matching(target);
        if (found.isEmpty()) {
            List<String> names = fleet.members().stream()
                    .map(member -> member.target().display())
                    .toList();
            throw new Failure(
                    Failure.REFUSED,
                    "no gateway under " + session.root() + "/ announces the display " + target
                            + (names.isEmpty()
                                    ? "; check --url and --root"
                                    : "; the nearest name is " + Text.nearest(target.display(), names)));
        }
        if (found.size() > 1) {
            throw new Failure(
                    Failure.USAGE,
                    found.size() + " gateways have a display " + target + "; name one, as in "
                            + found.get(0).target());
        }
        String gateway = found.get(0).target().gateway();
        if (fleet.status(gateway).equals("offline")) {
            throw new Failure(Failure.NO_ANSWER, "the gateway " + gateway + " is offline; nothing was sent");
        }
        return found.get(0);
    }

    /** Adds each display's state and availability, one gateway at a time so that no broker's queue overflows. */
    void readStates() throws Failure {
        for (String gateway : List.copyOf(infos.keySet())) {
            session.subscribe(gateway + "/display/+/availability", gateway + "/display/+/state");
        }
        List<Target> targets = members().stream().map(Member::target).toList();
        listen(
                () -> targets.stream()
                        .allMatch(target -> displayTopics.containsKey(target.topic("availability"))
                                && (!isAvailable(target) || state(target).isPresent())),
                Duration.ZERO);
    }

    SortedSet<String> gateways() {
        SortedSet<String> ids = new TreeSet<>(infos.keySet());
        ids.addAll(statuses.keySet());
        return ids;
    }

    String status(String gateway) {
        return statuses.getOrDefault(gateway, "unknown");
    }

    Node info(String gateway) {
        return infos.getOrDefault(gateway, Node.MISSING);
    }

    List<Member> members() {
        return infos.keySet().stream()
                .flatMap(gateway -> members(gateway).stream())
                .toList();
    }

    List<Member> members(String gateway) {
        return info(gateway).get("displays").items().stream()
                .filter(display -> Names.objection(display.get("name").text()).isEmpty())
                .map(display ->
                        new Member(new Target(gateway, display.get("name").text()), display))
                .toList();
    }

    Node state(Target target) {
        Session.Heard state = displayTopics.get(target.topic("state"));
        return state == null ? Node.MISSING : state.json();
    }

    boolean isAvailable(Target target) {
        Session.Heard availability = displayTopics.get(target.topic("availability"));
        return availability != null && availability.text().equals("online");
    }

    private List<Member> matching(Target target) {
        return members().stream()
                .filter(member -> target.covers(member.target()))
                .toList();
    }

    /** Takes messages until they pause, or for the time-out on a broker that never rests. */
    private void listen(BooleanSupplier complete, Duration quiet) throws Failure {
        for (Deadline end = Deadline.after(session.timeout()); end.leftNanos() > 0; ) {
            Optional<Session.Heard> next = session.next(Deadline.after(quiet));
            if (next.isEmpty() && !complete.getAsBoolean()) {
                next = session.next(Deadline.after(QUIET_WHILE_LACKING));
            }
            if (next.isEmpty()) {
                return;
            }
            take(next.get());
        }
    }

    private void take(Session.Heard heard) {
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
