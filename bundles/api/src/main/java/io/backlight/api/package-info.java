/** Values that every other package of the API uses. */
@Export
@Version("1.1.0")
@NullMarked
package io.backlight.api;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
