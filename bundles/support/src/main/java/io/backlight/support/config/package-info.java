/** Configurations as they are stored and published. */
@NullMarked
package io.backlight.support.config;

import org.jspecify.annotations.NullMarked;
