/**
 * Helpers for work on the bridge's lane.
 * They put a task off, or drop it once the bridge has stopped.
 */
@NullMarked
package io.backlight.mqtt.bridge.internal.timing;

import org.jspecify.annotations.NullMarked;
