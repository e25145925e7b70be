/**
 * The keys of a simulated bus, and the board that they describe.
 * It builds nothing.
 */
@NullMarked
package io.backlight.transport.sim.internal.config;

import org.jspecify.annotations.NullMarked;
