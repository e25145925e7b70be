/**
 * Checks and queues commands, and folds all that wait into one result.
 * Nothing here talks to a chip.
 */
@NullMarked
package io.backlight.display.internal.command;

import org.jspecify.annotations.NullMarked;
