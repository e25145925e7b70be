/**
 * The sequences that take a chip over, light it, switch its channels and judge its health.
 * Each works under every reading of the datasheets that docs/hardware.md lists.
 */
@NullMarked
package io.backlight.driver.isl976xx.internal.control;

import org.jspecify.annotations.NullMarked;
