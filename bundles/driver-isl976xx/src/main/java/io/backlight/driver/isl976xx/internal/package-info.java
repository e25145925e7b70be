/** The driver of the ISL97635, ISL97635A, ISL97673 and ISL97674. The parts are data; one sequence serves them. */
@NullMarked
package io.backlight.driver.isl976xx.internal;

import org.jspecify.annotations.NullMarked;
