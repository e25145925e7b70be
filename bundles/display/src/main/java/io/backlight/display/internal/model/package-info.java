/**
 * Immutable values: a display's setup, levels and curves, and scenes with their fades, blinks and sequences.
 * They know no chip, thread or disk.
 */
@NullMarked
package io.backlight.display.internal.model;

import org.jspecify.annotations.NullMarked;
