/** Measures the packaged gateway against Mosquitto, with simulated chips at wire speed. */
@NullMarked
package io.backlight.itests.benchmarks;

import org.jspecify.annotations.NullMarked;
