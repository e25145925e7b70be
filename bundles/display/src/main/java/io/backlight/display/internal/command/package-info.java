/**
 * Checks and queues commands, and works out the scene that each asks for.
 * Nothing here talks to a chip.
 */
@NullMarked
package io.backlight.display.internal.command;

import org.jspecify.annotations.NullMarked;
