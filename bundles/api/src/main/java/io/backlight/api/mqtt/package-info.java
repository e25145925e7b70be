/** Connections to MQTT 5 brokers, and the extension of the JSON bridge. */
@Export
@Version("1.1.0")
@NullMarked
package io.backlight.api.mqtt;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
