/**
 * Joins the loader to the OSGi framework: the component that runs it, and the writing to Config Admin. The work itself
 * is in the sub-packages.
 */
@NullMarked
package io.backlight.config.internal;

import org.jspecify.annotations.NullMarked;
