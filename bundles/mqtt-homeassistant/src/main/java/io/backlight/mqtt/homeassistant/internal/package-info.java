/**
 * Announces each display to Home Assistant by MQTT discovery. Home Assistant then uses the ordinary topics of the
 * bridge that this bundle extends.
 */
@NullMarked
package io.backlight.mqtt.homeassistant.internal;

import org.jspecify.annotations.NullMarked;
