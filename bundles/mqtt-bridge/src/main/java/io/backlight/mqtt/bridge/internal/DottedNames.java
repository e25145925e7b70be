package io.backlight.mqtt.bridge.internal;

import io.backlight.api.Text;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Simulation;
import io.backlight.api.display.Display;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether the broker turns dots in topics into slashes, as RabbitMQ does. There a {@code +} matches no name with
 * a dot, so each such name gets filters of its own, and the operator is told. It does nothing while no name has a dot.
 * For use on the lane only, but for {@link #received}.
 */
final class DottedNames {
    /** For the probe to come back. It does not where the gateway may not read replies. */
    static final Duration PROBE_WAIT = Duration.ofSeconds(10);

    private static final Log LOG = Log.of(DottedNames.class);
    private static final String SUBJECT = "dots";
    private static final int NAMES_SHOWN = 5;

    private final Topics topics;
    private final Surroundings surroundings;
    private final Uplink uplink;
    private final BridgeSubscriptions subscriptions;
    private final BrokerProblems problems;
    private final Lane lane;
    private final String probeTree;
    private final Map<String, Boolean> rewritesByServer = new HashMap<>();
    private Lane.@Nullable Timer probing;
    private @Nullable String server;

    DottedNames(
            Topics topics,
            Surroundings surroundings,
            Uplink uplink,
            BridgeSubscriptions subscriptions,
            BrokerProblems problems,
            Lane lane) {
        this.topics = topics;
        this.surroundings = surroundings;
        this.uplink = uplink;
        this.subscriptions = subscriptions;
        this.problems = problems;
        this.lane = lane;
        probeTree = topics.root() + "/replies/" + topics.gatewayId() + "/probe";
    }

    void connected() {
        lost();
        server = uplink.server();
        check();
    }

    void lost() {
        server = null;
        if (probing != null) {
            probing.cancel();
            probing = null;
        }
    }

    /** To be called when the names may have changed. */
    void check() {
        if (server == null || probing != null) {
            return;
        }
        Set<String> names = new TreeSet<>(List.of(topics.root(), topics.gatewayId()));
        List<String> filters = new ArrayList<>();
        for (Display display : surroundings.displays().values()) {
            note(
                    display.name(),
                    names,
                    filters,
                    topics.display(display.name(), "set"),
                    topics.display(display.name(), "get"));
            display.info()
                    .groups()
                    .forEach(group -> note(group, names, filters, topics.root() + "/groups/" + group + "/set"));
        }
        for (Simulation simulation : surroundings.simulations().all()) {
            note(simulation.bus(), names, filters, topics.gateway("sim/" + simulation.bus() + "/set"));
        }
        names.removeIf(name -> !name.contains("."));
        Boolean rewrites = names.isEmpty() ? Boolean.FALSE : rewritesByServer.get(server);
        if (rewrites == null) {
            probe();
        } else if (rewrites) {
            subscriptions.add(filters);
            report(names);
        } else {
            problems.clear(SUBJECT);
        }
    }

    /** Whether the message was the probe. Thread-safe. */
    boolean received(Received message) {
        boolean intact = message.topic().equals(probeTree + "/a.b");
        if (!intact && !message.topic().equals(probeTree + "/a/b")) {
            return false;
        }
        lane.execute(Lane.Priority.COMMAND, () -> conclude(!intact));
        return true;
    }

    /** Under {@code replies}, where every gateway may publish and nobody takes a message for a command or a state. */
    private void probe() {
        probing = lane.schedule(Lane.Priority.COMMAND, PROBE_WAIT.toNanos(), () -> conclude(false));
        uplink.subscribe(List.of(probeTree + "/#")).thenAccept(granted -> {
            if (granted) {
                uplink.publish(Message.of(probeTree + "/a.b", new Members().json()));
            }
        });
    }

    private void conclude(boolean rewrites) {
        if (server == null) {
            return;
        }
        if (probing != null) {
            probing.cancel();
            probing = null;
            uplink.unsubscribe(List.of(probeTree + "/#"));
        }
        LOG.debug(() ->
                topics.gateway() + ": the broker " + (rewrites ? "rewrites" : "is not seen to rewrite") + " dots");
        rewritesByServer.put(server, rewrites);
        check();
    }

    private void report(Set<String> names) {
        String message = "the broker turns dots in topics into slashes, as RabbitMQ does, and these names have dots: "
                + names.stream().limit(NAMES_SHOWN).map(Text::quote).collect(Collectors.joining(", "))
                + (names.size() > NAMES_SHOWN ? " and more" : "")
                + ". Commands are obeyed, but subscribers get each name as several levels, which a '+' does not match;"
                + " use '-' or '_' in their place";
        if (problems.show(SUBJECT, message)) {
            LOG.about(topics.gateway()).warn(topics.gateway() + ": " + message);
        }
    }

    private static void note(String name, Set<String> names, List<String> filters, String... itsTopics) {
        if (name.contains(".")) {
            names.add(name);
            filters.addAll(List.of(itsTopics));
        }
    }
}
