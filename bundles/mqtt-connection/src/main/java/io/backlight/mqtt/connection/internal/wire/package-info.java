/**
 * MQTT packets on a link's streams: reading, writing, packet ids and the keep-alive.
 * Eclipse Paho encodes and decodes them; its client, with its three threads and their queues, is not used.
 */
@NullMarked
package io.backlight.mqtt.connection.internal.wire;

import org.jspecify.annotations.NullMarked;
