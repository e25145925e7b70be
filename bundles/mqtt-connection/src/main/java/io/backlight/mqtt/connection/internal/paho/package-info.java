/**
 * Fits Eclipse Paho to our own transport and flow control.
 * It shields Paho from the packets that it mishandles.
 */
@NullMarked
package io.backlight.mqtt.connection.internal.paho;

import org.jspecify.annotations.NullMarked;
