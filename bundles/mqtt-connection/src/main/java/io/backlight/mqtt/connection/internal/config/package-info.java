/**
 * A connection's keys, read and checked: its list of servers, its timeouts and the files that it names.
 * Nothing here touches the network.
 */
@NullMarked
package io.backlight.mqtt.connection.internal.config;

import org.jspecify.annotations.NullMarked;
