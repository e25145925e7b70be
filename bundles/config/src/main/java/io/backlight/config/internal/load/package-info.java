/**
 * Runs the rounds in which the folder is read, judged, stored and applied, all on one lane. It needs no framework.
 */
@NullMarked
package io.backlight.config.internal.load;

import org.jspecify.annotations.NullMarked;
