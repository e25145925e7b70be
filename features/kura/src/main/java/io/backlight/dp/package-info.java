/**
 * A step of the build: packs the archive's bundles as the OSGi deployment package that Eclipse Kura installs.
 * None of this code is shipped.
 */
@NullMarked
package io.backlight.dp;

import org.jspecify.annotations.NullMarked;
