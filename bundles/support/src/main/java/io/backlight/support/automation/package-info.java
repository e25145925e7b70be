/** What schedules and light sensors have in common: the keys that name their displays, and their listeners. */
@NullMarked
package io.backlight.support.automation;

import org.jspecify.annotations.NullMarked;
