/**
 * What users write: the keys of an I2C bus with their validator, and the forms of a pin's name. It opens no device.
 */
@NullMarked
package io.backlight.transport.pi4j.internal.config;

import org.jspecify.annotations.NullMarked;
