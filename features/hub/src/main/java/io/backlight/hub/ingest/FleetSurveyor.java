package io.backlight.hub.ingest;

import io.backlight.fleet.BrokerOptions;
import io.backlight.fleet.JsonValue;
import io.backlight.fleet.QueuedClient;
import io.backlight.fleet.survey.GatewayFinder;
import io.backlight.fleet.survey.GatewayList;
import io.backlight.fleet.survey.GatewayReader;
import io.backlight.fleet.survey.GatewayReport;
import io.backlight.fleet.survey.SurveyCoverage;
import io.backlight.hub.db.Micros;
import io.backlight.hub.store.FleetStore;
import io.backlight.hub.store.FleetStore.Doubt;
import io.backlight.hub.store.FleetUpdate;
import io.backlight.hub.store.FleetUpdate.AvailabilityUpdate;
import io.backlight.hub.store.FleetUpdate.DisplaysAccountedFor;
import io.backlight.hub.store.FleetUpdate.InfoUpdate;
import io.backlight.hub.store.FleetUpdate.StateOrigin;
import io.backlight.hub.store.FleetUpdate.StateUpdate;
import io.backlight.hub.store.FleetUpdate.StatusUpdate;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Reads the broker's retained messages into the database, over a connection that lasts only as long as that takes. */
final class FleetSurveyor {
    /** Messages that were merely out of order have sorted themselves out by then. */
    private static final Duration DOUBT_DELAY = Duration.ofSeconds(5);

    /** The least that an update is taken to hold, for the writer's measure of its queue. */
    private static final int UPDATE_BYTES = 1000;

    /**
     * How much of the fleet was read.
     *
     * @param unread the gateways of which a part could not be read
     */
    record SurveyResult(SurveyCoverage coverage, SortedSet<String> unread) {}

    private final BrokerOptions broker;
    private final MessageIntake intake;
    private final BatchWriter writer;
    private final FleetStore store;
    private final IngestCounters counters;

    FleetSurveyor(
            BrokerOptions broker, MessageIntake intake, BatchWriter writer, FleetStore store, IngestCounters counters) {
        this.broker = broker;
        this.intake = intake;
        this.writer = writer;
        this.store = store;
        this.counters = counters;
    }

    /**
     * Returns when all that was found is committed. Whatever is heard live meanwhile counts as newer.
     *
     * @param brokerIsSettled whether the gateways have had time to return, should the broker have restarted
     */
    SurveyResult survey(String clientId, boolean brokerIsSettled) throws IOException, InterruptedException {
        long heard = intake.stamp();
        try (QueuedClient link = QueuedClient.connect(broker, clientId, MessageDecoder.MAX_INFO_BYTES)) {
            GatewayList found = GatewayFinder.find(link, broker.root());
            SortedSet<String> toRead = new TreeSet<>(found.ids());
            Set<String> forgotten = new TreeSet<>(store.rememberedGateways());
            if (found.coverage() != SurveyCoverage.COMPLETE) {
                // The list may lack them, but an exact topic finds them.
                toRead.addAll(forgotten);
            }
            forgotten.removeAll(found.ids());
            GatewayReader reader = reader(link, found.wildcardsWork());
            SortedSet<String> unread = reader.read(toRead, GatewayReader.Depth.STATES, report -> {
                boolean answered = found.coverage() == SurveyCoverage.ONLINE_ONLY
                        && found.ids().contains(report.id());
                if (!report.status().isEmpty()) {
                    forgotten.remove(report.id());
                }
                put(updates(report, answered, brokerIsSettled, heard));
            });
            for (String gateway : forgotten) {
                put(List.of(new StatusUpdate(gateway, "forgotten", heard)));
            }
            unread.removeAll(forgotten);
            writer.flush();
            findDeleted(reader, heard);
            return new SurveyResult(found.coverage(), unread);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /** Asks the broker for the states that came late yet seemed older, as after a gateway's clock was set back. */
    void settleDoubts(String clientId) throws IOException, InterruptedException {
        long heard = intake.stamp();
        List<Doubt> doubts = store.doubts(heard - Micros.of(DOUBT_DELAY));
        if (doubts.isEmpty()) {
            return;
        }
        try (QueuedClient link = QueuedClient.connect(broker, clientId, MessageDecoder.MAX_BYTES)) {
            Map<List<String>, JsonValue> states = reader(link, false)
                    .readStates(doubts.stream()
                            .map(doubt -> List.of(doubt.gateway(), doubt.display()))
                            .toList());
            List<FleetUpdate> updates = new ArrayList<>();
            states.forEach(
                    (key, state) -> addState(updates, key.get(0), key.get(1), state, StateOrigin.RETAINED, heard));
            put(updates);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        writer.flush();
        store.dropDoubts(doubts);
    }

    /** Only an exact topic tells of these where no wildcard was asked, or none could show that it was answered. */
    private void findDeleted(GatewayReader reader, long heard) throws IOException, InterruptedException {
        reader.readAvailabilities(store.unaccountedDisplays(heard)).forEach((key, availability) -> {
            if (availability.isEmpty() || isPresence(availability)) {
                put(List.of(new AvailabilityUpdate(
                        key.get(0), key.get(1), availability.isEmpty() ? "cleared" : availability, heard)));
            }
        });
        writer.flush();
    }

    /** It counts an unusable message once, however often it tries. */
    private GatewayReader reader(QueuedClient link, boolean wildcardsWork) {
        Set<String> skipped = new HashSet<>();
        return new GatewayReader(link, broker.root(), wildcardsWork, (topic, payload) -> {
            if (skipped.add(topic)) {
                intake.skip(topic, payload);
            }
        });
    }

    private List<FleetUpdate> updates(
            GatewayReport report, boolean answeredRollCall, boolean brokerIsSettled, long heard) {
        String id = report.id();
        // Where the roll has to be called, as on a RabbitMQ cluster, this node may retain what a gateway left long ago.
        boolean upToDate =
                brokerIsSettled && !answeredRollCall && report.status().equals("online");
        StateOrigin origin = upToDate ? StateOrigin.CURRENT : StateOrigin.RETAINED;
        List<FleetUpdate> updates = new ArrayList<>();
        if (isPresence(report.status()) || answeredRollCall) {
            updates.add(new StatusUpdate(id, answeredRollCall ? "online" : report.status(), heard));
        }
        if (report.info().isPresent()) {
            try {
                updates.add(MessageDecoder.info(id, report.info(), heard));
            } catch (UnusableMessageException e) {
                counters.skipped(broker.root() + "/" + id + "/info", e);
            }
        }
        report.displays().forEach((name, display) -> {
            if (isPresence(display.availability()) || display.state().isPresent()) {
                updates.add(new AvailabilityUpdate(
                        id, name, isPresence(display.availability()) ? display.availability() : "unknown", heard));
            }
            if (display.state().isPresent()) {
                addState(updates, id, name, display.state(), origin, heard);
            }
        });
        if (report.exhaustive() && report.info().isPresent() && report.status().equals("online")) {
            updates.add(new DisplaysAccountedFor(id, heard));
        }
        return updates;
    }

    private void addState(
            List<FleetUpdate> updates,
            String gateway,
            String display,
            JsonValue state,
            StateOrigin origin,
            long heard) {
        try {
            updates.add(MessageDecoder.state(gateway, display, state, origin, heard));
        } catch (UnusableMessageException e) {
            counters.skipped(broker.root() + "/" + gateway + "/display/" + display + "/state", e);
        }
    }

    private static boolean isPresence(String text) {
        return text.equals("online") || text.equals("offline");
    }

    private static int jsonBytes(FleetUpdate update) {
        if (update instanceof InfoUpdate info) {
            return info.json().length()
                    + info.displays().stream()
                            .mapToInt(display -> display.json().length())
                            .sum();
        }
        return update instanceof StateUpdate state ? state.json().length() : 0;
    }

    private void put(List<FleetUpdate> updates) {
        try {
            writer.put(
                    updates,
                    updates.stream()
                            .mapToInt(update -> Math.max(UPDATE_BYTES, jsonBytes(update)))
                            .sum(),
                    () -> {});
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UncheckedIOException(new InterruptedIOException("the hub is stopping"));
        }
    }
}
