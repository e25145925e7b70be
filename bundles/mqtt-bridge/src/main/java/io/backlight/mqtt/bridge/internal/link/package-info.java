/**
 * The bridge's hold on its broker: the connection, its subscriptions, and the way back for replies.
 * It also keeps the list of what the broker prevents.
 */
@NullMarked
package io.backlight.mqtt.bridge.internal.link;

import org.jspecify.annotations.NullMarked;
