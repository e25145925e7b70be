/**
 * An example: the driver of the XB100, an invented chip with one string of LEDs. Its four registers lie where the
 * simulator's ISL97673 has the like, so that the simulator can play it.
 */
@NullMarked
package io.backlight.example.driver;

import org.jspecify.annotations.NullMarked;
