/** Polls displays, and turns what their chips show into events, counters and attempts at recovery. */
@NullMarked
package io.backlight.monitor.internal;

import org.jspecify.annotations.NullMarked;
