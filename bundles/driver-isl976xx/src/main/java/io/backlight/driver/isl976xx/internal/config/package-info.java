/**
 * A display's chip keys, read and checked against the part's limits.
 * It touches no hardware.
 */
@NullMarked
package io.backlight.driver.isl976xx.internal.config;

import org.jspecify.annotations.NullMarked;
