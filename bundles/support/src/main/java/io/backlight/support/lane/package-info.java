/** The thread that owns a bus, or any other state with one owner. */
@NullMarked
package io.backlight.support.lane;

import org.jspecify.annotations.NullMarked;
