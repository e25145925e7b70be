/**
 * What each display is meant to show, in memory and in {@code displays.json},
 * and what becomes of that when a chip is met again after a start.
 */
@NullMarked
package io.backlight.display.internal.store;

import org.jspecify.annotations.NullMarked;
