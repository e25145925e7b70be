/** Decides whether a package is whole and signed by a trusted key, and only then unpacks it. */
@NullMarked
package io.backlight.mqtt.update.internal.verify;

import org.jspecify.annotations.NullMarked;
