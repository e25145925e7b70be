/**
 * What differs when the bundles run inside another program, such as Kura or Karaf: the names of its configurations,
 * and its passwords. Nothing here is compiled against either.
 */
@NullMarked
package io.backlight.support.container;

import org.jspecify.annotations.NullMarked;
