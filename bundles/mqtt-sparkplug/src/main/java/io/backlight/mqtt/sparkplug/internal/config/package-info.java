/**
 * The keys of an edge node, their validation, and the names of its topics. Nothing here touches the network.
 */
@NullMarked
package io.backlight.mqtt.sparkplug.internal.config;

import org.jspecify.annotations.NullMarked;
