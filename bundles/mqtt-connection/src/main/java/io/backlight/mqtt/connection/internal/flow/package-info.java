/**
 * What goes to the broker and when: queues, the window, the publish cap, deadlines and requests to subscribe.
 * It keeps off the link whatever has ended an earlier one.
 */
@NullMarked
package io.backlight.mqtt.connection.internal.flow;

import org.jspecify.annotations.NullMarked;
