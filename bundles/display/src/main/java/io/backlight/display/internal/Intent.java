package io.backlight.display.internal;

import io.backlight.api.chip.Chip;
import io.backlight.api.chip.ChipSpec;
import org.jspecify.annotations.Nullable;

/** What a display is meant to show. It outlasts the display's bus and driver and, through the disk, the process. */
final class Intent {
    private final String name;
    private final Memory memory;
    private volatile @Nullable Remembered remembered;

    /** The chip as configured when this process last reached it; null if it never has. */
    private volatile @Nullable ChipSpec reachedAs;

    Intent(String name, Memory memory) {
        this.name = name;
        this.memory = memory;
        remembered = memory.recall(name);
    }

    /** The scene as last known, without asking the chip. */
    Scene presumed(Setup setup) {
        Remembered past = remembered;
        return past == null
                ? Scene.steady(false, setup.dimmer().full(), setup.strings().wired())
                : past.under(setup);
    }

    /** Whether the chip at this place was left lit. */
    boolean leftLit(Setup setup) {
        Remembered past = remembered;
        return past != null && past.scene().on() && past.place().equals(setup.place());
    }

    /** Whether the chip's own settings have been edited since this process last reached it. */
    boolean retuned(Setup setup) {
        ChipSpec before = reachedAs;
        return before != null && !before.equals(setup.chip());
    }

    /** The scene for a chip that was found like this. One that this process has driven is put back as it was. */
    Scene decide(Setup setup, Chip.Found found, long now) {
        Remembered past = remembered;
        if (past == null) {
            return new Takeover(setup, found).withoutPast();
        }
        return reachedAs != null && past.place().equals(setup.place())
                ? past.under(setup)
                : new Takeover(setup, found).after(past, now);
    }

    void set(Scene scene, Setup setup) {
        Remembered next = Remembered.of(scene, setup);
        remembered = next;
        reachedAs = setup.chip();
        memory.keep(name, next.timeless(null));
    }

    /** Notes any fade or blink that is being cut short, for whoever takes over. */
    void suspend(long now) {
        Remembered past = remembered;
        if (past != null) {
            memory.keep(name, past.interrupted(now));
        }
    }
}
