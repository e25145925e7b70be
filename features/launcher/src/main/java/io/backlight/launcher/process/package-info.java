/** The process itself: calls into the C library, and starting again in place. */
@NullMarked
package io.backlight.launcher.process;

import org.jspecify.annotations.NullMarked;
