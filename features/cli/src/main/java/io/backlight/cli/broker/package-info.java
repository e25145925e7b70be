/**
 * The connection to the broker, as one thread sees it: requests with their replies, and time limits.
 */
@NullMarked
package io.backlight.cli.broker;

import org.jspecify.annotations.NullMarked;
