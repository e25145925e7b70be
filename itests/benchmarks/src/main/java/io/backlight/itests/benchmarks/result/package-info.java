/**
 * Collects durations and the use of the machine, and prints them as a table.
 */
@NullMarked
package io.backlight.itests.benchmarks.result;

import org.jspecify.annotations.NullMarked;
