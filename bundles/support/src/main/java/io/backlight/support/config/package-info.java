/** Configurations as they are judged, stored and published. */
@NullMarked
package io.backlight.support.config;

import org.jspecify.annotations.NullMarked;
