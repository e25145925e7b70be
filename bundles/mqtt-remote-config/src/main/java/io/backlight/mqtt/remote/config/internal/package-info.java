/** Configuration over MQTT: get, set and rollback, with an undo for a change that cuts the gateway off. */
@NullMarked
package io.backlight.mqtt.remote.config.internal;

import org.jspecify.annotations.NullMarked;
