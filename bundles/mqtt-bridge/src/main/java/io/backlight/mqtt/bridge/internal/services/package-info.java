/**
 * What the bridge knows of the rest of the gateway: displays, journal, monitor, extensions and bundles.
 * Any of them may be absent at any time.
 */
@NullMarked
package io.backlight.mqtt.bridge.internal.services;

import org.jspecify.annotations.NullMarked;
