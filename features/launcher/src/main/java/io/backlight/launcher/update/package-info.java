/**
 * Runs the bundles of signed updates in place of the shipped ones, holds a new set on trial, and brings the set before
 * back. This lives in the launcher because no update can replace or break it.
 */
@NullMarked
package io.backlight.launcher.update;

import org.jspecify.annotations.NullMarked;
