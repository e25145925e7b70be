/** The JSON bridge between displays and a broker. */
@NullMarked
package io.backlight.mqtt.bridge.internal;

import org.jspecify.annotations.NullMarked;
