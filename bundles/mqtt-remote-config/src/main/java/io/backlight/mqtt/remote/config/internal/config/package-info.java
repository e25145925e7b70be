/**
 * The keys of backlight.remote.cfg, which only the file on the gateway can set, and their validator.
 */
@NullMarked
package io.backlight.mqtt.remote.config.internal.config;

import org.jspecify.annotations.NullMarked;
