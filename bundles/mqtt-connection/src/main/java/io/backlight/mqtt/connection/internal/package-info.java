/** MQTT 5 connections on Paho that mend themselves. */
@NullMarked
package io.backlight.mqtt.connection.internal;

import org.jspecify.annotations.NullMarked;
