/** The durable, ordered record of events. */
@Export
@Version("1.1.0")
@NullMarked
package io.backlight.api.journal;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
