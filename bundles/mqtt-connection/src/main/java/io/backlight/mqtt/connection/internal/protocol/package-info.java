/**
 * What MQTT 5 lets a broker say, as values and in words for the log: reason codes, remarks and limits.
 * Also the trace of packets.
 */
@NullMarked
package io.backlight.mqtt.connection.internal.protocol;

import org.jspecify.annotations.NullMarked;
