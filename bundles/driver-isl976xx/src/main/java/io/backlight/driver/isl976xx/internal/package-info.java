/**
 * The ISL976xx family's entry in the service registry.
 * It reads a display's keys with {@code config}, and hands out a chip from {@code control}.
 */
@NullMarked
package io.backlight.driver.isl976xx.internal;

import org.jspecify.annotations.NullMarked;
