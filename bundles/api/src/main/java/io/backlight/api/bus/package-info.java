/** Buses and pins: what transports offer and chip drivers use. */
@Export
@Version("1.1.0")
@NullMarked
package io.backlight.api.bus;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
