/**
 * Our Pi4J provider for PWM through sysfs, which never stops an output, and the look-up of a chip by its device.
 */
@NullMarked
package io.backlight.transport.pi4j.internal.pwm;

import org.jspecify.annotations.NullMarked;
