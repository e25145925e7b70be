/** Light sensors as services: their configuration, the level source of each, and the event for one that is silent. */
@NullMarked
package io.backlight.ambient.internal;

import org.jspecify.annotations.NullMarked;
