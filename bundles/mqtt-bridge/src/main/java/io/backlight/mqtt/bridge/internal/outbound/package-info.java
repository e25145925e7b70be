/**
 * What the gateway publishes unasked: events, retained states, info and telemetry.
 * It tries again what is refused, and removes the retained topics of what is gone.
 */
@NullMarked
package io.backlight.mqtt.bridge.internal.outbound;

import org.jspecify.annotations.NullMarked;
