package io.backlight.mqtt.bridge.internal.outbound;

import io.backlight.api.bus.Lane;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayState;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.mqtt.Message;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import io.backlight.mqtt.bridge.internal.protocol.JsonPayloads;
import io.backlight.mqtt.bridge.internal.services.BridgeServices;
import io.backlight.mqtt.bridge.internal.timing.Debounce;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/** Publishes displays' counters: at each period, and soon after they are asked for. For use on the lane only. */
public final class TelemetryPublisher {
    /** Time for the fault monitor to count what has just happened. */
    public static final Duration DELAY = Duration.ofSeconds(1);

    private final BridgeTopics topics;
    private final BridgeServices services;
    private final BiConsumer<String, Message> sink;
    private final Duration period;
    private final Set<String> due = new LinkedHashSet<>();
    private final Debounce soon;
    private final Debounce periodic;

    /** {@code sink} is given each display's name and message. */
    public TelemetryPublisher(
            BridgeTopics topics,
            BridgeServices services,
            BiConsumer<String, Message> sink,
            Lane lane,
            Duration period) {
        this.topics = topics;
        this.services = services;
        this.sink = sink;
        this.period = period;
        soon = new Debounce(lane, DELAY, this::publish);
        periodic = new Debounce(lane, period, this::publishAll);
    }

    public void ask(String display) {
        if (!period.isZero()) {
            due.add(display);
            soon.ask();
        }
    }

    /** Also starts the period. */
    public void askAll() {
        if (!period.isZero()) {
            services.displays().keySet().forEach(this::ask);
            periodic.ask();
        }
    }

    private void publishAll() {
        due.addAll(services.displays().keySet());
        publish();
        periodic.ask();
    }

    private void publish() {
        services.monitors().newest().ifPresent(monitor -> due.forEach(name -> publish(name, monitor)));
        due.clear();
    }

    private void publish(String name, FaultMonitor monitor) {
        Double milliamps = Optional.ofNullable(services.displays().get(name))
                .flatMap(Display::state)
                .map(DisplayState::milliamps)
                .orElse(null);
        monitor.counters(name)
                .ifPresent(counters -> sink.accept(
                        name,
                        Message.of(
                                topics.display(name, "telemetry"),
                                JsonPayloads.telemetry(topics.gatewayId(), name, counters, milliamps, Instant.now()))));
    }
}
