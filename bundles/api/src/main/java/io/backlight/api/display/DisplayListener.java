package io.backlight.api.display;

import org.osgi.annotation.versioning.ConsumerType;

/** Whiteboard service: told when a display's state or info has changed, though not for each step of a fade. */
@ConsumerType
public interface DisplayListener {
    /** Called on any thread, often the bus's, so it must not block. Ask the display for its newest values. */
    void changed(Display display);
}
