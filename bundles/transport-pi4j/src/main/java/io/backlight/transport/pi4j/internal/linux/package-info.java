/** Pi4J providers over the kernel's own interfaces: i2c-dev, the GPIO character device and sysfs PWM. */
@NullMarked
package io.backlight.transport.pi4j.internal.linux;

import org.jspecify.annotations.NullMarked;
