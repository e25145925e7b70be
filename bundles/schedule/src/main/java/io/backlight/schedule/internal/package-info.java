/** Schedules as services: their configuration, the level source of each, and where their plans are shown. */
@NullMarked
package io.backlight.schedule.internal;

import org.jspecify.annotations.NullMarked;
