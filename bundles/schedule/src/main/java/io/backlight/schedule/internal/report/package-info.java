/** A day's plan in the forms that people and programs read. */
@NullMarked
package io.backlight.schedule.internal.report;

import org.jspecify.annotations.NullMarked;
