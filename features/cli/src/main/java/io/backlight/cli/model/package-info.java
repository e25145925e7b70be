/**
 * The values that the other packages share: the address of a display, and a failure with its exit status.
 */
@NullMarked
package io.backlight.cli.model;

import org.jspecify.annotations.NullMarked;
