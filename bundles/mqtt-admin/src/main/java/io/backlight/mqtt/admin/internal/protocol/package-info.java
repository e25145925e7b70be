/** Requests and answers, their limits, and the masking of secrets. */
@NullMarked
package io.backlight.mqtt.admin.internal.protocol;

import org.jspecify.annotations.NullMarked;
