/** The level as a function of the time: a schedule's rules laid out over days. It reads no clock. */
@NullMarked
package io.backlight.schedule.internal.timeline;

import org.jspecify.annotations.NullMarked;
