/**
 * What one display's readings mean: active faults, damping, recovery and counters.
 * Plain logic, with no thread, lock or disk.
 */
@NullMarked
package io.backlight.monitor.internal.fault;

import org.jspecify.annotations.NullMarked;
