/** Gogo commands for looking into a gateway. None of them changes a light. */
@NullMarked
package io.backlight.shell.internal;

import org.jspecify.annotations.NullMarked;
