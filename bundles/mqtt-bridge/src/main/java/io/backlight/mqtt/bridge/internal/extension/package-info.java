/**
 * Attaches other bundles, such as Home Assistant's, to a bridge.
 * It hands them their messages, and shields the bridge from their failures.
 */
@NullMarked
package io.backlight.mqtt.bridge.internal.extension;

import org.jspecify.annotations.NullMarked;
