package io.backlight.mqtt.sparkplug.internal.node;

import io.backlight.mqtt.sparkplug.internal.metric.DeviceMetrics;
import io.backlight.mqtt.sparkplug.internal.payload.InvalidMessageException;
import io.backlight.mqtt.sparkplug.internal.payload.Metric;
import io.backlight.mqtt.sparkplug.internal.metric.NodeMetrics;
import io.backlight.mqtt.sparkplug.internal.config.NodeTopics;
import io.backlight.mqtt.sparkplug.internal.payload.PayloadCodec;
import io.backlight.mqtt.sparkplug.internal.metric.ReportedDevice;

import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayState;
import io.backlight.api.display.Outcome;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Occurrence;
import io.backlight.mqtt.sparkplug.internal.payload.Metric.Sample;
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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/**
 * One life of the node, from an NBIRTH to the next or to the session's end: births, deaths and data by exception. Used
 * on the node's lane.
 */
final class MetricPublisher {
    private final SequencedSession session;
    private final NodeTopics topics;
    private final NodeServices around;
    private final Runnable rebirth;
    private final Map<String, ReportedDevice> devices = new HashMap<>();
    private final Set<String> changed = new LinkedHashSet<>();
    private boolean sending;
    private boolean retired;

    /** @param rebirth asks for a new life, as this one no longer describes the devices or has lost a message */
    MetricPublisher(SequencedSession session, NodeTopics topics, NodeServices around, Runnable rebirth) {
        this.session = session;
        this.topics = topics;
        this.around = around;
        this.rebirth = rebirth;
    }

    void begin() {
        session.restartCount();
        session.sendBirth(topics.of("NBIRTH"), NodeMetrics.atBirth(session.bdSeq(), around.gateway()));
        changed.addAll(new TreeSet<>(around.displays().keySet()));
        sendChanges();
    }

    void retire() {
        retired = true;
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
     * @return completes, on any thread, with whether the broker has read them
     */
    CompletionStage<Boolean> send(List<Event> events, boolean historical) {
        List<Sample> ofNode = new ArrayList<>();
        Map<String, List<Sample>> ofDevices = new LinkedHashMap<>();
        for (Event event : events) {
            Occurrence occurrence = event.occurrence();
            ofNode.add(new Sample(NodeMetrics.event(event, around.gateway()), occurrence.time(), historical));
            String name = occurrence.display();
            ReportedDevice device = devices.get(name);
            Metric metric = DeviceMetrics.of(occurrence).orElse(null);
            if (name == null || device == null || metric == null || !device.has(metric)) {
                continue;
            }
            if (historical && device.isAlive()) {
                ofDevices
                        .computeIfAbsent(name, first -> new ArrayList<>())
                        .add(new Sample(metric, occurrence.time(), true));
            } else if (!historical && occurrence.fault().type() == FaultType.CHIP_RESET) {
                device.note(metric);
                changed.add(name);
            }
        }
        ofDevices.forEach((name, samples) -> session.send(topics.of("DDATA", name), samples));
        session.send(topics.of("NDATA"), ofNode);
        flush();
        // Data goes at QoS 0, which nobody acknowledges. The answer to a later SUBSCRIBE shows that it was read.
        return session.written()
                .thenCompose(whole -> whole
                        ? session.subscribe(List.of(topics.of("NCMD")))
                        : CompletableFuture.completedStage(false));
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

    private void report(String name) {
        Display display = around.displays().get(name);
        DisplayState state = display == null
                ? null
                : display.state().filter(DisplayState::available).orElse(null);
        if (display == null || state == null) {
            ReportedDevice device = devices.get(name);
            if (device != null && device.isAlive()) {
                device.die();
                session.send(topics.of("DDEATH", name), List.of());
            }
            return;
        }
        List<Metric> metrics = DeviceMetrics.of(display.info(), state);
        ReportedDevice device = devices.computeIfAbsent(name, first -> new ReportedDevice(metrics));
        if (!device.fits(metrics)) {
            rebirth.run();
        } else if (!device.isAlive()) {
            session.sendBirth(topics.of("DBIRTH", name), device.bear(metrics));
        } else {
            Instant now = around.clock().instant();
            List<Sample> samples = device.changes(metrics).stream()
                    .map(metric -> metric.at(now))
                    .toList();
            if (!samples.isEmpty()) {
                session.send(topics.of("DDATA", name), samples);
            }
        }
    }
}
