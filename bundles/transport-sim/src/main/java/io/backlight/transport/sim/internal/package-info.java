/**
 * A simulated bus as a service, with its pins, its timing and its record of what happened.
 * The tests of other bundles use it through {@link io.backlight.transport.sim.internal.SimulatedBus}.
 */
@NullMarked
package io.backlight.transport.sim.internal;

import org.jspecify.annotations.NullMarked;
