/** Events as they are published. */
@NullMarked
package io.backlight.support.event;

import org.jspecify.annotations.NullMarked;
