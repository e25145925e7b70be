/** Faults: what a chip showed, and what the fault monitor makes of it. */
@Export
@Version("1.1.0")
@NullMarked
package io.backlight.api.fault;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
