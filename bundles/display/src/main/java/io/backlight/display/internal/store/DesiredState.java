package io.backlight.display.internal.store;

import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipSpec;
import io.backlight.display.internal.model.ControlState;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.model.Scene;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * What a display is meant to show. It outlasts the display's bus and driver and, through the disk, the process.
 * Thread-safe; never blocks.
 */
public final class DesiredState {
    /** What it means if the chip is found as power-up leaves it. */
    public enum IfFresh {
        /** It was dark anyway. */
        NO_EVENT,
        RESET,
        /** Levels that follow the time or a sensor are not stored, so only automation can tell. */
        RESET_IF_TO_BE_LIT,
        /** It may only look so. */
        BEING_CLEARED
    }

    private final String name;
    private final DisplayStateStore store;
    private @Nullable StoredState current;
    private @Nullable DisplaySetup currentSetup;

    /** What the store holds, or will again once {@link #storeAhead} is undone. */
    private @Nullable StoredState stored;

    private @Nullable StoredState ahead;

    /** The chip as configured when this process last reached it; null if it never has. */
    private @Nullable ChipSpec reachedAs;

    private boolean suspended;

    public DesiredState(String name, DisplayStateStore store) {
        this.name = name;
        this.store = store;
        current = store.recall(name);
        stored = current;
    }

    /** The state as last known, without asking the chip. */
    public synchronized ControlState presumed(DisplaySetup setup) {
        return current == null
                ? ControlState.manual(Scene.steady(
                        false, setup.dimmer().full(), setup.layout().wired()))
                : current.under(setup);
    }

    /** Gives a display that has no past that of the one which had its chip before, as after a renaming. */
    public synchronized void inherit(DisplaySetup setup) {
        if (current == null) {
            current = store.inherit(name, setup.place());
            stored = current;
        }
    }

    public synchronized IfFresh ifFresh(DisplaySetup setup) {
        if (current == null || !current.place().equals(setup.place())) {
            return IfFresh.NO_EVENT;
        }
        StoredState.Resume resume = current.resume();
        if (resume != null && resume.clearing()) {
            return IfFresh.BEING_CLEARED;
        }
        if (reachedAs == null && current.state().followsAutomation()) {
            return IfFresh.RESET_IF_TO_BE_LIT;
        }
        return current.state().scene().on() ? IfFresh.RESET : IfFresh.NO_EVENT;
    }

    /** Whether the chip's own settings have been edited since this process last reached it. */
    public synchronized boolean retuned(DisplaySetup setup) {
        return reachedAs != null && !reachedAs.equals(setup.chip());
    }

    /** The state for a chip that was found like this. One that this process has driven is put back as it was. */
    public synchronized ControlState decide(DisplaySetup setup, Chip.Found found, long now) {
        if (current != null && reachedAs != null && current.place().equals(setup.place())) {
            return current.under(setup);
        }
        StartupPolicy policy = new StartupPolicy(setup, found);
        ControlState decided = current == null ? ControlState.manual(policy.withoutPast()) : policy.after(current, now);
        return decided.withKeptDark(!found.output().on());
    }

    /**
     * Stores what a command is about to do, if a kill after it could otherwise leave a temporary light in place or bring
     * back one that has ended. It stands until {@link #commanded} or {@link #undoStoringAhead}.
     *
     * @return when it is on disk; empty if the chip need not wait for that
     */
    public synchronized Optional<CompletionStage<Void>> storeAhead(
            ControlState next, DisplaySetup setup, boolean clearing) {
        StoredState record = describe(next, setup).forDisk();
        StoredState.Resume resume = record.resume();
        if (clearing) {
            record = record.resuming(new StoredState.Resume(resume == null ? 0 : resume.millis(), null, true));
        } else if (resume == null && current != null && current.state().isTemporary()) {
            record = record.resuming(StoredState.Resume.AT_ONCE);
        }
        if (suspended || !store.mustPrecedeChip(name, record)) {
            return Optional.empty();
        }
        ahead = record;
        return Optional.of(store.keepNow(name, record));
    }

    public synchronized void undoStoringAhead() {
        if (ahead != null && stored != null) {
            store.keepNow(name, stored);
        }
        ahead = null;
    }

    /** The chip has taken a command's result. */
    public synchronized void commanded(ControlState state, DisplaySetup setup) {
        StoredState.Resume resume = ahead == null ? null : ahead.resume();
        ahead = null;
        StoredState record = note(state, setup);
        keep(record);
        if (resume != null && resume.clearing() && !suspended) {
            // For as long as the disk says "clearing", a real reset would pass for that.
            store.keepNow(name, record);
        }
    }

    /** The state has changed by itself. Merely following a schedule or a sensor stores nothing. */
    public synchronized void advanced(ControlState state, DisplaySetup setup) {
        StoredState record = note(state, setup);
        StoredState before = stored;
        if (before == null && state.keptDark()) {
            // With a past, a chip that has never been lit would be taken for one that was reset.
            return;
        }
        boolean following = before != null
                && before.state().followsAutomation()
                && state.followsAutomation()
                && before.hasSetupOf(record)
                && before.hasSourcesOf(record);
        keep(before != null && following ? before.resuming(record.resume()) : record);
    }

    /** Stores the state as it is for whoever takes over, and nothing after that. */
    public synchronized void suspend(long now) {
        if (current != null && stored != null && reachedAs != null) {
            ahead = null;
            keep(current.interrupted(now));
        }
        suspended = true;
    }

    private StoredState note(ControlState state, DisplaySetup setup) {
        current = describe(state, setup);
        currentSetup = setup;
        reachedAs = setup.chip();
        return current.forDisk();
    }

    /** Wording the setup anew for each command would keep the bus waiting. */
    @SuppressWarnings("ReferenceEquality")
    private StoredState describe(ControlState state, DisplaySetup setup) {
        return current != null && setup == currentSetup
                ? new StoredState(state, current.place(), current.scale(), current.wired(), null)
                : StoredState.of(state, setup);
    }

    private void keep(StoredState record) {
        stored = record;
        if (ahead == null && !suspended) {
            store.keep(name, record);
        }
    }
}
