/**
 * Takes configuration requests from the bridges that allow it, and carries them out one at a time on a lane of its
 * own.
 */
@NullMarked
package io.backlight.mqtt.remote.config.internal;

import org.jspecify.annotations.NullMarked;
