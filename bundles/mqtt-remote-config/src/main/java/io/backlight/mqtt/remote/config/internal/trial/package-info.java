/**
 * Puts a change of the link on trial, and undoes it unless the gateway can still be configured through its broker.
 */
@NullMarked
package io.backlight.mqtt.remote.config.internal.trial;

import org.jspecify.annotations.NullMarked;
