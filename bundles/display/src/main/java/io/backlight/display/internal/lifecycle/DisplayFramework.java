package io.backlight.display.internal.lifecycle;

import io.backlight.api.config.Problem;
import io.backlight.api.display.Display;
import java.util.List;

/** What the displays need of the framework that they run in. */
public interface DisplayFramework {
    /** Makes the display known to other bundles, until the result is run. */
    Runnable register(Display display);

    /** Tells listeners that the display has changed. */
    void changed(Display display);

    /** Replaces the problems that are shown to the operator. */
    void show(List<Problem> problems);

    /** Whether the whole framework is stopping, in the course of which buses and drivers go. */
    boolean isStopping();

    /** 0 while bundles are being swapped; the greatest value if none have been, or the container does not say. */
    long nanosSinceSwap();
}
