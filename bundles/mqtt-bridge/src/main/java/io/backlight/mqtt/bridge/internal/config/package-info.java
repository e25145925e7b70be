/**
 * A bridge's keys, read and checked, and the validator for its files.
 * The keys of the connection itself are the connector's.
 */
@NullMarked
package io.backlight.mqtt.bridge.internal.config;

import org.jspecify.annotations.NullMarked;
