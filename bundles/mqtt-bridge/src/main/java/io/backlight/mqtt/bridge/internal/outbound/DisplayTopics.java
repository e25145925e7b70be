package io.backlight.mqtt.bridge.internal.outbound;

import io.backlight.api.bus.Lane;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayInfo;
import io.backlight.api.display.DisplayState;
import io.backlight.api.fault.Fault;
import io.backlight.mqtt.bridge.internal.protocol.BridgeTopics;
import io.backlight.mqtt.bridge.internal.protocol.JsonPayloads;
import io.backlight.mqtt.bridge.internal.services.DisplayDirectory;
import io.backlight.mqtt.bridge.internal.timing.Debounce;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Keeps each display's state and availability up to date. Only the methods that say so are thread-safe. */
public final class DisplayTopics {
    /** Lets the reply go first, and folds a flood of changes into a few messages. */
    static final Duration STATE_DELAY = Duration.ofMillis(20);

    /** A display that is back within this time, as when its bundle is replaced, is never shown as offline. */
    static final Duration ABSENCE = Duration.ofSeconds(2);

    private record Seen(DisplayInfo info, Set<Fault> faults) {}

    private final BridgeTopics topics;
    private final DisplayDirectory directory;
    private final RetainedTopics retained;
    private final Lane lane;
    private final Consumer<String> onNews;
    private final Set<String> changed = ConcurrentHashMap.newKeySet();
    private final Map<String, Seen> seen = new HashMap<>();
    private final Map<String, Lane.Timer> absences = new HashMap<>();
    private final Debounce publishing;
    private boolean started;

    /** {@code onNews} hears of a display that came or went, or whose info or faults changed. */
    public DisplayTopics(
            BridgeTopics topics,
            DisplayDirectory directory,
            RetainedTopics retained,
            Lane lane,
            Consumer<String> onNews) {
        this.topics = topics;
        this.directory = directory;
        this.retained = retained;
        this.lane = lane;
        this.onNews = onNews;
        publishing = new Debounce(lane, STATE_DELAY, this::publishChanges);
    }

    /** Thread-safe. */
    public void changed(String name) {
        changed.add(name);
        publishing.ask();
    }

    public void publishChanges() {
        for (String name : List.copyOf(changed)) {
            changed.remove(name);
            Display display = directory.running(name);
            if (display == null) {
                awaitReturn(name);
            } else {
                publish(name, display);
            }
        }
    }

    /** From now on, a display that this bridge has never seen counts as deleted if it is not configured. */
    public void startEnded() {
        started = true;
        directoryChanged();
    }

    public void directoryChanged() {
        retained.removeIf((name, topic) -> !directory.isExpected(name) && (started || seen.containsKey(name)));
        seen.keySet().removeIf(name -> !directory.isExpected(name));
        if (started) {
            directory.absent().forEach(this::awaitReturn);
        }
    }

    private void publish(String name, Display display) {
        Optional.ofNullable(absences.remove(name)).ifPresent(timer -> {
            timer.cancel();
            onNews.accept(name);
        });
        directory.remember(display);
        Optional<DisplayState> state = display.state();
        Seen now = new Seen(display.info(), state.map(DisplayState::faults).orElse(Set.of()));
        if (!now.equals(seen.put(name, now))) {
            onNews.accept(name);
        }
        state.ifPresent(shown -> {
            retained.keep(
                    name,
                    topics.display(name, "state"),
                    JsonPayloads.state(shown).json());
            showAvailability(name, shown.available());
        });
    }

    private void awaitReturn(String name) {
        absences.computeIfAbsent(name, absent -> {
            onNews.accept(name);
            return lane.schedule(Lane.Priority.COMMAND, ABSENCE.toNanos(), () -> {
                if (!directory.isExpected(name)) {
                    absences.remove(name);
                } else if (directory.running(name) == null) {
                    showAvailability(name, false);
                }
            });
        });
    }

    private void showAvailability(String name, boolean online) {
        retained.keep(name, topics.display(name, "availability"), JsonPayloads.presence(online));
    }
}
