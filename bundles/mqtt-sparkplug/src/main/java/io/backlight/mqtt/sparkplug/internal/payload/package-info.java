/**
 * Sparkplug B payloads: metrics, and their encoding as Protocol Buffers. It knows nothing of displays or of MQTT.
 */
@NullMarked
package io.backlight.mqtt.sparkplug.internal.payload;

import org.jspecify.annotations.NullMarked;
