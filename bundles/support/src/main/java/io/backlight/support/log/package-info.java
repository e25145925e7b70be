/** Logging, and the reporting of problems. */
@NullMarked
package io.backlight.support.log;

import org.jspecify.annotations.NullMarked;
