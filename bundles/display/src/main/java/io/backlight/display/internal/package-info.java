/** What each display should show, and keeping its chip there. Knows levels and channels, but no register. */
@NullMarked
package io.backlight.display.internal;

import org.jspecify.annotations.NullMarked;
