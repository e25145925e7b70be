/**
 * Displays and the gateway as metrics, writes to metrics as commands, and what the host has been told of each device.
 */
@NullMarked
package io.backlight.mqtt.sparkplug.internal.metric;

import org.jspecify.annotations.NullMarked;
