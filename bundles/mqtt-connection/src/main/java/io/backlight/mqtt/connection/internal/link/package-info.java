/**
 * One attempt to connect and the link that follows, put together from transport, packets and flow control.
 * It also says why a link ended.
 */
@NullMarked
package io.backlight.mqtt.connection.internal.link;

import org.jspecify.annotations.NullMarked;
