/**
 * The names of the topics and the forms of the payloads, in both directions.
 * It holds no state and sends nothing.
 */
@NullMarked
package io.backlight.mqtt.bridge.internal.protocol;

import org.jspecify.annotations.NullMarked;
