/**
 * Reads commands as people and their tools write them, alike for the bridge and the shell. It checks forms and types;
 * ranges are the display's to check.
 */
@NullMarked
package io.backlight.support.command;

import org.jspecify.annotations.NullMarked;
