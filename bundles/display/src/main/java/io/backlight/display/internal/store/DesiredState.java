package io.backlight.display.internal.store;

import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipSpec;
import io.backlight.display.internal.model.DisplaySetup;
import io.backlight.display.internal.model.Scene;
import org.jspecify.annotations.Nullable;

/** What a display is meant to show. It outlasts the display's bus and driver and, through the disk, the process. */
public final class DesiredState {
    private final String name;
    private final StateStore store;
    private volatile @Nullable StoredState remembered;

    /** The chip as configured when this process last reached it; null if it never has. */
    private volatile @Nullable ChipSpec reachedAs;

    public DesiredState(String name, StateStore store) {
        this.name = name;
        this.store = store;
        remembered = store.recall(name);
    }

    /** The scene as last known, without asking the chip. */
    public Scene presumed(DisplaySetup setup) {
        StoredState past = remembered;
        return past == null
                ? Scene.steady(false, setup.dimmer().full(), setup.strings().wired())
                : past.under(setup);
    }

    /** Whether the chip at this place was left lit. */
    public boolean leftLit(DisplaySetup setup) {
        StoredState past = remembered;
        return past != null && past.scene().on() && past.place().equals(setup.place());
    }

    /** Whether the chip's own settings have been edited since this process last reached it. */
    public boolean retuned(DisplaySetup setup) {
        ChipSpec before = reachedAs;
        return before != null && !before.equals(setup.chip());
    }

    /** The scene for a chip that was found like this. One that this process has driven is put back as it was. */
    public Scene decide(DisplaySetup setup, Chip.Found found, long now) {
        StoredState past = remembered;
        if (past == null) {
            return new StartupPolicy(setup, found).withoutPast();
        }
        return reachedAs != null && past.place().equals(setup.place())
                ? past.under(setup)
                : new StartupPolicy(setup, found).after(past, now);
    }

    public void set(Scene scene, DisplaySetup setup) {
        StoredState next = StoredState.of(scene, setup);
        remembered = next;
        reachedAs = setup.chip();
        store.keep(name, next.timeless(null));
    }

    /** Notes any fade or blink that is being cut short, for whoever takes over. */
    public void suspend(long now) {
        StoredState past = remembered;
        if (past != null) {
            store.keep(name, past.interrupted(now));
        }
    }
}
