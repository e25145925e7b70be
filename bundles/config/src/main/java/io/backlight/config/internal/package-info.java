/** Brings the configuration folder into Config Admin: only what is valid, and the last good in place of what is not. */
@NullMarked
package io.backlight.config.internal;

import org.jspecify.annotations.NullMarked;
