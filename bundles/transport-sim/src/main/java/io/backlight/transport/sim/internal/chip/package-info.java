/**
 * One backlight chip with its LEDs, written from the datasheets.
 * It shares no table with the driver, so that the two can disagree.
 */
@NullMarked
package io.backlight.transport.sim.internal.chip;

import org.jspecify.annotations.NullMarked;
