/**
 * Decides who has the light: identify, then the fail-safe, a hold, a command, a schedule, a sensor.
 * Pure functions from one {@code ControlState} to the next; nothing here talks to a chip or a disk.
 */
@NullMarked
package io.backlight.display.internal.arbiter;

import org.jspecify.annotations.NullMarked;
