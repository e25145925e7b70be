/**
 * One class for each verb of the command line. A verb checks its arguments, asks through the broker, and prints the
 * answer.
 */
@NullMarked
package io.backlight.cli.verb;

import org.jspecify.annotations.NullMarked;
