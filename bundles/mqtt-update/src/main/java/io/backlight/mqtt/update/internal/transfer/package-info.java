/** Collects a package from its pieces, across lost links and restarts. */
@NullMarked
package io.backlight.mqtt.update.internal.transfer;

import org.jspecify.annotations.NullMarked;
