/**
 * The simulator outside a framework, as the benchmarks use it.
 * The bundle does not export this package: other bundles meet it as services.
 */
@NullMarked
package io.backlight.transport.sim;

import org.jspecify.annotations.NullMarked;
