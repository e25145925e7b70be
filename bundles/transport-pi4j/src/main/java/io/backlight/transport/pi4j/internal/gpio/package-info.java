/**
 * Our Pi4J providers for the GPIO character device, and the look-up of a line by its name, its chip's label or a
 * link.
 */
@NullMarked
package io.backlight.transport.pi4j.internal.gpio;

import org.jspecify.annotations.NullMarked;
