/** What the transports share: the trace of a bus's transfers, in one form for all of them. */
@NullMarked
package io.backlight.support.bus;

import org.jspecify.annotations.NullMarked;
