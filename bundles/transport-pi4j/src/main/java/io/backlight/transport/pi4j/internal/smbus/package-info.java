/**
 * Our Pi4J provider for I2C. It uses the SMBus call of i2c-dev, which every adapter has, and tells what each errno
 * means.
 */
@NullMarked
package io.backlight.transport.pi4j.internal.smbus;

import org.jspecify.annotations.NullMarked;
