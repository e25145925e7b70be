/**
 * The byte streams beneath MQTT: TCP, with TLS and WebSocket on top.
 * Nothing here knows what a packet is.
 */
@NullMarked
package io.backlight.mqtt.connection.internal.transport;

import org.jspecify.annotations.NullMarked;
