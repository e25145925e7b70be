/**
 * The JSON bridge as a whole: its component, and the wiring of its parts. Its packages depend one way: inbound,
 * extension, outbound, link, then config, and last protocol, services and timing.
 */
@NullMarked
package io.backlight.mqtt.bridge.internal;

import org.jspecify.annotations.NullMarked;
