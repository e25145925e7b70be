/** Displays: commanding them and seeing what they show. */
@Export
@Version("1.1.0")
@NullMarked
package io.backlight.api.display;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
