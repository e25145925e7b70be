/** Reading, checking and changing configuration. */
@Export
@Version("1.1.0")
@NullMarked
package io.backlight.api.config;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
