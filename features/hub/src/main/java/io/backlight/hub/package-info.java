/**
 * The hub's command line and wiring. Messages go from {@code ingest} through {@code store} into {@code db}, and from
 * there through {@code query} to {@code web}.
 */
@NullMarked
package io.backlight.hub;

import org.jspecify.annotations.NullMarked;
