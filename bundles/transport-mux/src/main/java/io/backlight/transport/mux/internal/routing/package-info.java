/**
 * The ports as buses: offering them while their parent bus is there, and keeping one port open at a time, whatever
 * fails.
 */
@NullMarked
package io.backlight.transport.mux.internal.routing;

import org.jspecify.annotations.NullMarked;
