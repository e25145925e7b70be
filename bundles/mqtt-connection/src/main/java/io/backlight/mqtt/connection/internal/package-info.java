/**
 * The service that makes MQTT 5 connections. Its packages depend one way: reconnect, link, wire, flow and transport,
 * then config, and last credentials and protocol.
 */
@NullMarked
package io.backlight.mqtt.connection.internal;

import org.jspecify.annotations.NullMarked;
