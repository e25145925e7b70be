/** What a chip family provides. Another family is one bundle that registers a {@link ChipDriver}. */
@Export
@Version("1.1.0")
@NullMarked
package io.backlight.api.chip;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
