package io.backlight.mqtt.bridge.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.api.mqtt.Connector;
import io.backlight.mqtt.bridge.internal.config.BridgeConfig;
import io.backlight.mqtt.bridge.internal.config.BridgeSettings;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps one bridge running on the last good settings. Any thread may call it; the work is done on the lane. */
public final class BridgeSupervisor {
    /** Settings that name a missing file may come right without changing. */
    static final Duration RECHECK = Duration.ofSeconds(10);

    private final Connector connector;
    private final Lane lane;
    private final Consumer<List<Problem>> showProblems;
    private final Function<BridgeSettings, JsonBridge> factory;
    private Lane.Timer recheck = () -> {};
    private @Nullable JsonBridge running;
    private @Nullable BridgeSettings inForce;

    BridgeSupervisor(
            Connector connector,
            Lane lane,
            Consumer<List<Problem>> showProblems,
            Function<BridgeSettings, JsonBridge> factory) {
        this.connector = connector;
        this.lane = lane;
        this.showProblems = showProblems;
        this.factory = factory;
    }

    void configure(ConfigEntry entry) {
        lane.execute(Lane.Priority.COMMAND, () -> apply(entry));
    }

    /** Completes when the bridge has left the broker. */
    public CompletableFuture<Boolean> stop() {
        CompletableFuture<Boolean> stopped = new CompletableFuture<>();
        lane.execute(Lane.Priority.COMMAND, () -> {
            recheck.cancel();
            try {
                stopRunning();
            } finally {
                stopped.complete(true);
            }
        });
        return stopped;
    }

    private void apply(ConfigEntry entry) {
        recheck.cancel();
        Settings settings = new Settings(BridgeConfig.class, entry);
        BridgeSettings read = BridgeSettings.read(settings, connector);
        showProblems.accept(settings.problems());
        if (!settings.problems().isEmpty()) {
            recheck = lane.schedule(Lane.Priority.COMMAND, RECHECK.toNanos(), () -> apply(entry));
        } else if (!read.equals(inForce)) {
            stopRunning();
            inForce = read;
            running = factory.apply(read);
            running.start();
        }
    }

    private void stopRunning() {
        JsonBridge old = running;
        running = null;
        if (old != null) {
            old.stop();
        }
    }
}
