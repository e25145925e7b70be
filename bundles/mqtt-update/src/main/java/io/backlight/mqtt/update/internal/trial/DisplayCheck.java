package io.backlight.mqtt.update.internal.trial;

import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayState;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Which displays work. Thread-safe. */
public final class DisplayCheck {
    /** A display answers within seconds even on a hung bus; this is for one that a package has broken. */
    private static final long READ_LIMIT_SECONDS = 20;

    private final Map<String, Display> displays = new ConcurrentHashMap<>();

    public void add(Display display) {
        displays.put(display.name(), display);
    }

    public void remove(Display display) {
        displays.remove(display.name(), display);
    }

    /** Those that say so. It costs no transfer. */
    Set<String> available() {
        return displays.values().stream()
                .filter(display ->
                        display.state().filter(DisplayState::available).isPresent())
                .map(Display::name)
                .collect(Collectors.toSet());
    }

    /** Those of them whose chip can be read just now, through its driver and bus. Blocks until that is known. */
    public Set<String> answering() {
        Set<String> answered = ConcurrentHashMap.newKeySet();
        Set<String> available = available();
        CompletableFuture.allOf(displays.values().stream()
                        .filter(display -> available.contains(display.name()))
                        .map(display -> display.dumpRegisters()
                                .thenRun(() -> answered.add(display.name()))
                                .toCompletableFuture())
                        .toArray(CompletableFuture<?>[]::new))
                .exceptionally(someFailed -> null)
                .completeOnTimeout(null, READ_LIMIT_SECONDS, TimeUnit.SECONDS)
                .join();
        return new TreeSet<>(answered);
    }
}
