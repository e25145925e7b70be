/**
 * Takes each incoming message to its display, simulator or extension, and sees that it is answered.
 * Backlogs, duplicates and floods are dealt with here.
 */
@NullMarked
package io.backlight.mqtt.bridge.internal.inbound;

import org.jspecify.annotations.NullMarked;
