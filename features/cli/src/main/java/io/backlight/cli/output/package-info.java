/**
 * What the command line prints: tables and words for people, or JSON for scripts. Text from the network cannot steer
 * the terminal.
 */
@NullMarked
package io.backlight.cli.output;

import org.jspecify.annotations.NullMarked;
