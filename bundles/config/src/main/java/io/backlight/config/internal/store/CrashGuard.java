package io.backlight.config.internal.store;

import io.backlight.api.bus.Lane;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.support.config.ConfigJson;
import io.backlight.support.file.StateFile;
import io.backlight.support.json.Json;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what ran before a change until the process has lived with that change for a while, and says when to go back to
 * it. One death proves nothing, since power fails too. Called on the lane, or once that is closed.
 */
public final class CrashGuard {
    public static final int MAX_DEATHS = 3;
    public static final int PROOF_SECONDS = 30;

    private static final Log LOG = Log.of(CrashGuard.class);
    private static final int FORMAT = 1;

    /** {@code runs} counts the runs since the change that did not stop in good order, the present one too. */
    private record Unproven(NavigableMap<ConfigId, ConfigEntry> before, int runs) {}

    private final Lane lane;
    private final StateFile file;
    private @Nullable Unproven unproven;
    private Lane.Timer proof = () -> {};

    public CrashGuard(Lane lane, Path file) {
        this.lane = lane;
        this.file = new StateFile(file, FORMAT);
    }

    /** Counts this start, before anything is applied. Returns what to go back to, if it has come to that. */
    public Optional<NavigableMap<ConfigId, ConfigEntry>> start() {
        Optional<Unproven> found = file.read(members -> new Unproven(ConfigJson.decodeAll(members.get("before")), (int)
                Json.whole(members.get("runs"), "runs", 0, Integer.MAX_VALUE - 1)));
        found.ifPresent(last -> watch(new Unproven(last.before(), last.runs() + 1)));
        return found.filter(last -> last.runs() >= MAX_DEATHS).map(Unproven::before);
    }

    /** Comes before a change is stored or applied. Changes in quick succession stand or fall together. */
    public void changing(NavigableMap<ConfigId, ConfigEntry> before) {
        watch(new Unproven(unproven == null ? before : unproven.before(), 1));
    }

    /** An orderly stop is no death, but no proof either. */
    public void stop() {
        if (unproven != null) {
            write(new Unproven(unproven.before(), 0));
        }
    }

    /** There is nothing to go back to any more. */
    public void end() {
        proof.cancel();
        unproven = null;
        try {
            Files.deleteIfExists(file.path());
        } catch (IOException e) {
            LOG.warn("Cannot delete " + file.path() + ": " + e);
        }
    }

    private void watch(Unproven next) {
        if (!next.equals(unproven)) {
            write(next);
        }
        unproven = next;
        proof.cancel();
        proof = lane.schedule(Lane.Priority.POLL, TimeUnit.SECONDS.toNanos(PROOF_SECONDS), this::end);
    }

    private void write(Unproven state) {
        try {
            file.write(Map.of(
                    "runs",
                    state.runs(),
                    "before",
                    ConfigJson.encode(state.before().values())));
        } catch (IOException e) {
            LOG.warn("Cannot write " + file.path() + ", so a change that ends the process would not be undone: " + e);
        }
    }
}
