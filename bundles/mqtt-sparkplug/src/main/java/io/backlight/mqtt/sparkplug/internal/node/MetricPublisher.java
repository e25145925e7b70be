package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.api.bus.Lane;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Occurrence;
import io.backlight.api.mqtt.Delivery;
import io.backlight.mqtt.sparkplug.internal.config.NodeTopics;
import io.backlight.mqtt.sparkplug.internal.metric.DeviceMetrics;
import io.backlight.mqtt.sparkplug.internal.metric.NodeMetrics;
import io.backlight.mqtt.sparkplug.internal.metric.ReportedDevice;
import io.backlight.mqtt.sparkplug.internal.payload.InvalidMessageException;
import io.backlight.mqtt.sparkplug.internal.payload.Metric;
import io.backlight.mqtt.sparkplug.internal.payload.Metric.Sample;
import io.backlight.mqtt.sparkplug.internal.payload.PayloadCodec;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * One life of the node, from an NBIRTH to the next or to the session's end: births, deaths and data by exception. Used
 * on the node's lane.
 */
final class MetricPublisher {
    /** Counters are reported with any other change, and at this period. */
    static final Duration COUNTER_PERIOD = Duration.ofMinutes(5);

    /** How long a device's death waits for the fault monitor to name the cause. */
    static final Duration DIAGNOSIS = Duration.ofSeconds(2);

    private final SequencedSession session;
    private final NodeTopics topics;
    private final NodeServices around;
    private final NodeStore store;
    private final Runnable rebirth;
    private final Map<String, ReportedDevice> devices = new HashMap<>();
    private final Map<String, Metric> toldOfNode = new HashMap<>();
    private final Map<String, Long> undiagnosedSinceNanos = new HashMap<>();
    private final Set<String> changed = new LinkedHashSet<>();
    private Lane.Timer counters = () -> {};
    private boolean sending;
    private boolean retired;

    /** @param rebirth asks for a new life, as this one no longer describes the devices or has lost a message */
    MetricPublisher(
            SequencedSession session, NodeTopics topics, NodeServices around, NodeStore store, Runnable rebirth) {
        this.session = session;
        this.topics = topics;
        this.around = around;
        this.store = store;
        this.rebirth = rebirth;
    }

    void begin(List<Occurrence> standing, List<String> refusedFilters) {
        List<Metric> metrics = NodeMetrics.atBirth(session.bdSeq(), around.gateway(), standing, refusedFilters);
        metrics.forEach(metric -> toldOfNode.put(metric.name(), metric));
        session.restartCount();
        session.sendBirth(topics.of("NBIRTH"), metrics);
        reportAll();
    }

    void retire() {
        retired = true;
        counters.cancel();
    }

    void standing(List<Occurrence> standing) {
        reportOfNode(NodeMetrics.faults(standing));
    }

    void subscriptionsRefused(List<String> filters) {
        reportOfNode(List.of(NodeMetrics.refusedSubscriptions(filters)));
    }

    void changed(String display) {
        changed.add(display);
        flush();
    }

    /** Carries out a DCMD. What comes of it shows in the device's metrics; {@code refused} hears of a refusal too. */
    void command(String name, byte[] payload, Consumer<String> refused) {
        ReportedDevice device = devices.get(name);
        Display display = around.displays().get(name);
        DisplayState state = display == null ? null : display.state().orElse(null);
        if (device == null || !device.isAlive() || display == null || state == null) {
            refused.accept("there is no such device, or its chip does not answer");
            return;
        }
        Set<String> written = new HashSet<>();
        Consumer<String> answer = error -> {
            device.answer(written, error);
            changed(name);
            if (!error.isEmpty()) {
                refused.accept(error);
            }
        };
        try {
            Map<String, Object> writes = PayloadCodec.decodeWrites(payload);
            written.addAll(writes.keySet());
            display.submit(device.command(writes, state))
                    .thenAccept(outcome -> around.onLane(() -> {
                        device.commandEnded();
                        answer.accept(outcome instanceof Outcome.Refused refusal ? refusal.message() : "");
                    }));
        } catch (InvalidMessageException refusal) {
            answer.accept(String.valueOf(refusal.getMessage()));
        }
    }

    /**
     * Sends events. Each goes to the node's {@code Event} metric. A historical one also goes to its device's fault
     * metric, whose present value follows the display's state.
     *
     * @return completes, on any thread, with what became of them: accepted only once the broker has read them
     */
    CompletionStage<Delivery> send(List<Event> events, boolean historical) {
        List<Sample> ofNode = new ArrayList<>();
        Map<String, List<Sample>> ofDevices = new LinkedHashMap<>();
        for (Event event : events) {
            Occurrence occurrence = event.occurrence();
            ofNode.add(new Sample(NodeMetrics.event(event, around.gateway()), occurrence.time(), historical));
            String name = occurrence.display();
            if (name == null) {
                continue;
            }
            if (occurrence.fault().type() == FaultType.CHIP_RESET) {
                store.chipWasReset(name, occurrence.time());
                changed.add(name);
            }
            ReportedDevice device = devices.get(name);
            Metric metric = DeviceMetrics.of(occurrence).orElse(null);
            if (historical && device != null && device.isAlive() && metric != null && device.has(metric)) {
                ofDevices
                        .computeIfAbsent(name, first -> new ArrayList<>())
                        .add(new Sample(metric, occurrence.time(), true));
            }
        }
        ofDevices.forEach((name, samples) -> session.send(topics.of("DDATA", name), samples));
        CompletionStage<Delivery> sent = session.send(topics.of("NDATA"), ofNode);
        flush();
        store.save();
        return sent.thenCombine(
                session.read(topics.unused()),
                (delivery, read) -> delivery == Delivery.ACCEPTED && !read ? Delivery.LOST : delivery);
    }

    /** A message that never left has used up its {@code seq}, and only a birth closes that gap. */
    void beBornAgain() {
        rebirth.run();
    }

    private void reportAll() {
        changed.addAll(new TreeSet<>(around.displays().keySet()));
        counters = around.after(COUNTER_PERIOD, this::reportAll);
        if (!sending) {
            sendChanges();
        }
    }

    private void reportOfNode(List<Metric> metrics) {
        List<Metric> news = metrics.stream()
                .filter(metric -> !metric.equals(toldOfNode.get(metric.name())))
                .toList();
        news.forEach(metric -> toldOfNode.put(metric.name(), metric));
        if (!retired) {
            sendData(topics.of("NDATA"), news);
        }
    }

    /** Changes gather while earlier ones are on their way, so a slow link sends fewer messages and queues none. */
    private void flush() {
        if (!sending && !retired && !changed.isEmpty()) {
            sendChanges();
        }
    }

    private void sendChanges() {
        changed.forEach(this::report);
        changed.clear();
        sending = true;
        session.written()
                .thenAccept(whole -> around.onLane(() -> {
                    sending = false;
                    if (whole) {
                        flush();
                    } else if (!retired) {
                        rebirth.run();
                    }
                }));
    }

    /**
     * A dead device can be given no data. So the host hears why before the death, and a device that is dead already is
     * born for a moment to say so.
     */
    private void report(String name) {
        Display display = around.displays().get(name);
        DisplayState state = display == null ? null : display.state().orElse(null);
        if (display == null || state == null) {
            undiagnosedSinceNanos.remove(name);
            die(name);
            return;
        }
        if (awaitsDiagnosis(name, state)) {
            return;
        }
        List<Metric> metrics = DeviceMetrics.of(
                display.info(),
                state,
                around.monitor()
                        .get()
                        .flatMap(monitor -> monitor.counters(name))
                        .orElse(null),
                store.lastResetMillis(name));
        boolean unknown = !devices.containsKey(name);
        ReportedDevice device = devices.computeIfAbsent(name, first -> new ReportedDevice(metrics));
        if (!device.fits(metrics)) {
            rebirth.run();
            return;
        }
        if (device.isAlive()) {
            sendData(topics.of("DDATA", name), device.changes(metrics));
        } else if (state.available() || unknown || device.hasOtherFaults(metrics)) {
            session.sendBirth(topics.of("DBIRTH", name), device.bear(metrics));
        }
        if (!state.available()) {
            die(name);
        }
    }

    private boolean awaitsDiagnosis(String name, DisplayState state) {
        if (state.available() || DeviceMetrics.explainsAbsence(state)) {
            undiagnosedSinceNanos.remove(name);
            return false;
        }
        long now = around.lane().nanoTime();
        long since = undiagnosedSinceNanos.computeIfAbsent(name, first -> {
            around.after(DIAGNOSIS, () -> changed(name));
            return now;
        });
        return now - since < DIAGNOSIS.toNanos();
    }

    private void die(String name) {
        ReportedDevice device = devices.get(name);
        if (device != null && device.isAlive()) {
            device.die();
            session.send(topics.of("DDEATH", name), List.of());
        }
    }

    private void sendData(String topic, List<Metric> metrics) {
        if (!metrics.isEmpty()) {
            Instant now = around.clock().instant();
            session.send(topic, metrics.stream().map(metric -> metric.at(now)).toList());
        }
    }
}
