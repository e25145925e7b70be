/** Where lux come from: a Linux IIO device, or a topic. No message quotes what a file or a payload held. */
@NullMarked
package io.backlight.ambient.internal.sensor;

import org.jspecify.annotations.NullMarked;
