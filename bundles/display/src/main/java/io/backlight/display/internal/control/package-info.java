/**
 * Keeps one chip at what its display should show, on the lane of its bus,
 * and makes the display's state and readings known.
 */
@NullMarked
package io.backlight.display.internal.control;

import org.jspecify.annotations.NullMarked;
