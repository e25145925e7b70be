/** The keys of backlight.update.cfg, which only the file on the gateway can set, and their validator. */
@NullMarked
package io.backlight.mqtt.update.internal.config;

import org.jspecify.annotations.NullMarked;
