/** What the gateway has at one moment, and why a display does what it does, for the shell and for callers from afar. */
@NullMarked
package io.backlight.support.diagnosis;

import org.jspecify.annotations.NullMarked;
