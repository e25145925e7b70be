/** The JSON of requests and replies on {@code admin/update}. */
@NullMarked
package io.backlight.mqtt.update.internal.protocol;

import org.jspecify.annotations.NullMarked;
