/**
 * When each display is polled, so that polls leave half of a bus to commands.
 * It needs no journal.
 */
@NullMarked
package io.backlight.monitor.internal.poll;

import org.jspecify.annotations.NullMarked;
