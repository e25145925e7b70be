package io.backlight.mqtt.bridge.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayState;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.api.mqtt.Message;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/** Publishes displays' counters: at each period, and soon after they are asked for. For use on the lane only. */
final class Telemetry {
    /** Time for the fault monitor to count what has just happened. */
    static final Duration DELAY = Duration.ofSeconds(1);

    private final Topics topics;
    private final Surroundings surroundings;
    private final BiConsumer<String, Message> sink;
    private final Duration period;
    private final Set<String> due = new LinkedHashSet<>();
    private final Debounce soon;
    private final Debounce periodic;

    /** {@code sink} is given each display's name and message. */
    Telemetry(Topics topics, Surroundings surroundings, BiConsumer<String, Message> sink, Lane lane, Duration period) {
        this.topics = topics;
        this.surroundings = surroundings;
        this.sink = sink;
        this.period = period;
        soon = new Debounce(lane, DELAY, this::publish);
        periodic = new Debounce(lane, period, this::publishAll);
    }

    void ask(String display) {
        if (!period.isZero()) {
            due.add(display);
            soon.ask();
        }
    }

    /** Also starts the period. */
    void askAll() {
        if (!period.isZero()) {
            surroundings.displays().keySet().forEach(this::ask);
            periodic.ask();
        }
    }

    private void publishAll() {
        due.addAll(surroundings.displays().keySet());
        publish();
        periodic.ask();
    }

    private void publish() {
        surroundings.monitors().newest().ifPresent(monitor -> due.forEach(name -> publish(name, monitor)));
        due.clear();
    }

    private void publish(String name, FaultMonitor monitor) {
        Double milliamps = Optional.ofNullable(surroundings.displays().get(name))
                .flatMap(Display::state)
                .map(DisplayState::milliamps)
                .orElse(null);
        monitor.counters(name)
                .ifPresent(counters -> sink.accept(
                        name,
                        Message.of(
                                topics.display(name, "telemetry"),
                                Payloads.telemetry(topics.gatewayId(), name, counters, milliamps, Instant.now()))));
    }
}
