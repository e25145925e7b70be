/** Measures the packaged hub against a synthetic fleet on Mosquitto. It is a command of its own, {@code run-hub}. */
@NullMarked
package io.backlight.itests.benchmarks.hub;

import org.jspecify.annotations.NullMarked;
