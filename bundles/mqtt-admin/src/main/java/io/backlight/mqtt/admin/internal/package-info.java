/** The topics {@code admin/logs}, {@code diagnose} and {@code restart}, on bridges with {@code remote.admin}. */
@NullMarked
package io.backlight.mqtt.admin.internal;

import org.jspecify.annotations.NullMarked;
