/** Announces the displays to Home Assistant, which then uses the bridge's ordinary topics. */
@NullMarked
package io.backlight.mqtt.homeassistant.internal;

import org.jspecify.annotations.NullMarked;
