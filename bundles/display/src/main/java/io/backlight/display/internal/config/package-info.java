/**
 * Reads and judges a display's configuration, with the help of the driver that knows its chip.
 * A bad edit leaves the last good one in force.
 */
@NullMarked
package io.backlight.display.internal.config;

import org.jspecify.annotations.NullMarked;
