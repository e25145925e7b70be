/**
 * What the benchmarks put load on a gateway with, and the bare programs that they compare it to.
 */
@NullMarked
package io.backlight.itests.benchmarks.driver;

import org.jspecify.annotations.NullMarked;
