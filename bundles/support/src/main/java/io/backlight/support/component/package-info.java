/** What the Declarative Services components of several bundles have in common. */
@NullMarked
package io.backlight.support.component;

import org.jspecify.annotations.NullMarked;
