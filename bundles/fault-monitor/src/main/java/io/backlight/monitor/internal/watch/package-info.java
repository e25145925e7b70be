/**
 * Joins displays' readings to the logic that judges them, and that to the journal.
 * All locking and all timers of the monitor are here.
 */
@NullMarked
package io.backlight.monitor.internal.watch;

import org.jspecify.annotations.NullMarked;
