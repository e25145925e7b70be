/**
 * The connection that mends itself: one link after another, through the list of servers, with back-off.
 * It also makes the planned goodbye.
 */
@NullMarked
package io.backlight.mqtt.connection.internal.reconnect;

import org.jspecify.annotations.NullMarked;
