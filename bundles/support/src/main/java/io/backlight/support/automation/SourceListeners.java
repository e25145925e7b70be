package io.backlight.support.automation;

import io.backlight.api.automation.LevelSource;
import io.backlight.support.log.Log;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The listeners of a {@link LevelSource}. Thread-safe; one that fails harms no other. */
public final class SourceListeners {
    private static final Log LOG = Log.of(SourceListeners.class);

    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();

    public void add(Runnable listener) {
        listeners.add(listener);
    }

    public void remove(Runnable listener) {
        listeners.remove(listener);
    }

    public void tell() {
        for (Runnable listener : listeners) {
            try {
                listener.run();
            } catch (RuntimeException | LinkageError e) {
                LOG.error("A listener failed on a change of a schedule or sensor", e);
            }
        }
    }
}
