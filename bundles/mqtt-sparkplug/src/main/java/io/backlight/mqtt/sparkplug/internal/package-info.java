/** A Sparkplug B 3.0 edge node, whose devices are the displays. */
@NullMarked
package io.backlight.mqtt.sparkplug.internal;

import org.jspecify.annotations.NullMarked;
