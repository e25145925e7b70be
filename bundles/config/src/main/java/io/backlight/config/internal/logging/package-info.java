/**
 * Sets the bundles' log levels while the gateway runs, from backlight.log.cfg and from the shell, and switches detail
 * off again before it fills the disk.
 */
@NullMarked
package io.backlight.config.internal.logging;

import org.jspecify.annotations.NullMarked;
