/** From lux to a level: the curve, and the filter that tells a change of the light from a passing one. */
@NullMarked
package io.backlight.ambient.internal.level;

import org.jspecify.annotations.NullMarked;
