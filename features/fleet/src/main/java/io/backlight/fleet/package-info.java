/**
 * What the command line and the hub share: the broker options, the connection, and a reader of JSON that trusts nothing.
 */
@NullMarked
package io.backlight.fleet;

import org.jspecify.annotations.NullMarked;
