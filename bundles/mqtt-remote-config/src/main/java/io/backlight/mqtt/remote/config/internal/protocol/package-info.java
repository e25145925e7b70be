/**
 * The JSON of the config topics: requests, replies, and the errors with which a request is refused.
 */
@NullMarked
package io.backlight.mqtt.remote.config.internal.protocol;

import org.jspecify.annotations.NullMarked;
