/** How an installed update is written in payloads. */
@NullMarked
package io.backlight.support.update;

import org.jspecify.annotations.NullMarked;
