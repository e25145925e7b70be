package io.backlight.mqtt.bridge.internal.link;

import io.backlight.api.Text;
import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Simulation;
import io.backlight.api.display.Display;
import io.backlight.api.mqtt.Message;
import io.backlight.api.mqtt.Received;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import io.backlight.mqtt.bridge.internal.protocol.JsonMembers;
import io.backlight.mqtt.bridge.internal.services.BridgeServices;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether the broker turns dots in topics into slashes, as RabbitMQ does. There a {@code +} matches no name with
 * a dot, so each such name gets filters of its own, and the operator is told. It does nothing while no name has a dot.
 * For use on the lane only, but for {@link #received}.
 */
public final class DottedNames {
    /** For the probe to come back. It does not where the gateway may not read replies. */
    static final Duration PROBE_WAIT = Duration.ofSeconds(10);

    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);
    private static final Log LOG = Log.of(DottedNames.class);
    private static final String SUBJECT = "dots";
    private static final int NAMES_SHOWN = 5;

    private final BridgeTopics topics;
    private final BridgeServices services;
    private final ConnectionHandle link;
    private final BridgeSubscriptions subscriptions;
    private final BrokerProblems problems;
    private final Lane lane;
    private final String probeTree;
    private final Map<String, Boolean> rewritesByServer = new HashMap<>();
    /** The servers at which a probe has been lost, which says nothing either way. */
    private final Set<String> silentServers = new HashSet<>();

    private List<String> exactFilters = List.of();
    private Duration pause = PROBE_WAIT;
    /** Ends the wait for a probe, or the pause after one that was lost. */
    private Lane.@Nullable Timer probing;

    private @Nullable String server;

    public DottedNames(
            BridgeTopics topics,
            BridgeServices services,
            ConnectionHandle link,
            BridgeSubscriptions subscriptions,
            BrokerProblems problems,
            Lane lane) {
        this.topics = topics;
        this.services = services;
        this.link = link;
        this.subscriptions = subscriptions;
        this.problems = problems;
        this.lane = lane;
        probeTree = topics.root() + "/replies/" + topics.gatewayId() + "/probe";
    }

    public void connected() {
        lost();
        server = link.server();
        check();
    }

    public void lost() {
        server = null;
        if (probing != null) {
            probing.cancel();
            probing = null;
        }
    }

    /** The filters that the names need where dots are rewritten. */
    public List<String> filters() {
        return exactFilters;
    }

    /** To be called when the names may have changed. */
    public void check() {
        if (server == null) {
            return;
        }
        Set<String> names = new TreeSet<>(List.of(topics.root(), topics.gatewayId()));
        List<String> filters = new ArrayList<>();
        for (Display display : services.displays().values()) {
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
        for (Simulation simulation : services.simulations().all()) {
            note(simulation.bus(), names, filters, topics.gateway("sim/" + simulation.bus() + "/set"));
        }
        names.removeIf(name -> !name.contains("."));
        exactFilters = List.copyOf(filters);
        Boolean rewrites = names.isEmpty() ? Boolean.FALSE : rewritesByServer.get(server);
        boolean silent = silentServers.contains(server);
        if (rewrites == null && probing == null && (!silent || !filters.isEmpty())) {
            probe();
        }
        if (rewrites != null && rewrites) {
            subscriptions.add(filters);
            report("the broker turns dots in topics into slashes, as RabbitMQ does, and these names have dots: "
                    + listed(names)
                    + ". Commands are obeyed, but subscribers get each name as several levels, which a '+' does not"
                    + " match; use '-' or '_' in their place");
        } else if (rewrites == null && silent && !filters.isEmpty()) {
            report("these names have dots: " + listed(names) + ". If the broker turns dots into slashes, as RabbitMQ"
                    + " does, such a display or group may get no commands. A test of that has not come back, and is"
                    + " repeated; let the gateway write and read " + probeTree + "/#");
        } else if (rewrites != null || silent) {
            problems.clear(SUBJECT);
        }
    }

    /** Whether the message was the probe. Thread-safe. */
    public boolean received(Received message) {
        boolean intact = message.topic().equals(probeTree + "/a.b");
        if (!intact && !message.topic().equals(probeTree + "/a/b")) {
            return false;
        }
        lane.execute(Lane.Priority.COMMAND, () -> conclude(!intact));
        return true;
    }

    /** Under {@code replies}, where every gateway may publish and nobody takes a message for a command or a state. */
    private void probe() {
        probing = lane.schedule(Lane.Priority.COMMAND, PROBE_WAIT.toNanos(), this::probeLost);
        link.subscribe(List.of(probeTree + "/#")).thenAccept(granted -> {
            if (granted) {
                link.publish(Message.of(probeTree + "/a.b", new JsonMembers().json()));
            }
        });
    }

    private void probeLost() {
        link.unsubscribe(List.of(probeTree + "/#"));
        silentServers.add(Objects.requireNonNull(server));
        probing = null;
        if (!exactFilters.isEmpty()) {
            probing = lane.schedule(Lane.Priority.COMMAND, pause.toNanos(), () -> {
                probing = null;
                check();
            });
            pause = Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
        }
        check();
    }

    private void conclude(boolean rewrites) {
        if (server == null) {
            return;
        }
        if (probing != null) {
            probing.cancel();
            probing = null;
            link.unsubscribe(List.of(probeTree + "/#"));
        }
        LOG.debug(() -> topics.gateway() + ": the broker " + (rewrites ? "rewrites" : "keeps") + " dots");
        rewritesByServer.put(server, rewrites);
        check();
    }

    private static String listed(Set<String> names) {
        return names.stream().limit(NAMES_SHOWN).map(Text::quote).collect(Collectors.joining(", "))
                + (names.size() > NAMES_SHOWN ? " and more" : "");
    }

    private void report(String message) {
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
