/** Schedules and light sensors: what they ask of displays. The display's arbiter decides whether they get it. */
@Export
@Version("1.0.0")
@NullMarked
package io.backlight.api.automation;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
