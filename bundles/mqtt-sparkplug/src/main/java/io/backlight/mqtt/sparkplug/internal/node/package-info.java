/**
 * The running edge node: its connection, when it is born and dies, and the data and events that it sends in between.
 * All of it runs on the lane of the node.
 */
@NullMarked
package io.backlight.mqtt.sparkplug.internal.node;

import org.jspecify.annotations.NullMarked;
