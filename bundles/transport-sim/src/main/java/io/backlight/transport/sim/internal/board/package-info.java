/**
 * Chips and muxes in their places on the wires, the noise on those, and the requests that break them.
 * Their state is kept in a file, so that they outlast the gateway as real ones do.
 */
@NullMarked
package io.backlight.transport.sim.internal.board;

import org.jspecify.annotations.NullMarked;
