/**
 * Reading and writing one chip's registers: retries, read-back, and the confirming of reads against noise.
 * It knows nothing of what order is safe for the light.
 */
@NullMarked
package io.backlight.driver.isl976xx.internal.access;

import org.jspecify.annotations.NullMarked;
