package io.backlight.support.automation;

import io.backlight.api.Text;
import io.backlight.api.automation.LevelSource;
import io.backlight.support.log.Log;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A level source's kind, name and listeners. A listener that fails harms no other. */
public abstract class AbstractLevelSource implements LevelSource {
    private static final Log LOG = Log.of(AbstractLevelSource.class);

    private final Kind kind;
    private final String name;
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();

    protected AbstractLevelSource(Kind kind, String name) {
        this.kind = kind;
        this.name = name;
    }

    @Override
    public final Kind kind() {
        return kind;
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final void addListener(Runnable listener) {
        listeners.add(listener);
    }

    @Override
    public final void removeListener(Runnable listener) {
        listeners.remove(listener);
    }

    /** Tells the listeners of a change. To be called with no lock held. */
    public final void announce() {
        LOG.debug(() -> Text.keyword(kind) + " " + Text.quote(name) + " now wants " + demand(null));
        for (Runnable listener : listeners) {
            try {
                listener.run();
            } catch (RuntimeException | LinkageError e) {
                LOG.error("A listener failed on a change of " + Text.keyword(kind) + " " + Text.quote(name), e);
            }
        }
    }
}
