/**
 * Tells a bus that is noisy for long from one that has had a few bad reads.
 * Plain logic, with no thread, lock or disk.
 */
@NullMarked
package io.backlight.monitor.internal.noise;

import org.jspecify.annotations.NullMarked;
