package io.backlight.monitor.internal.watch;

import io.backlight.api.bus.Lane;
import io.backlight.api.journal.Journal;
import io.backlight.monitor.internal.noise.NoisyBuses;
import java.time.InstantSource;

/**
 * What all displays' watches share.
 *
 * @param saveSoon to be run on the lane
 * @param order held from taking a note until appending it, so that an older note never follows a newer one. It also
 *     guards {@code buses}.
 */
record WatchContext(
        Journal journal, Lane lane, InstantSource clock, Runnable saveSoon, NoisyBuses buses, Object order) {}
