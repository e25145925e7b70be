/**
 * What the datasheets say: the four parts, their registers, and the meaning of their bits.
 * Values only; it depends on no other package here.
 */
@NullMarked
package io.backlight.driver.isl976xx.internal.part;

import org.jspecify.annotations.NullMarked;
