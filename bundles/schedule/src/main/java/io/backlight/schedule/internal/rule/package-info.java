/** One rule, {@code [days] time -> level [over duration]}: how it is written, and when it falls on a given day. */
@NullMarked
package io.backlight.schedule.internal.rule;

import org.jspecify.annotations.NullMarked;
