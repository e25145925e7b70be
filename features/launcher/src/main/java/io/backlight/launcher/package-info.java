/** Starts Felix with the gateway's bundles, and keeps them in step with the deploy folder. */
@NullMarked
package io.backlight.launcher;

import org.jspecify.annotations.NullMarked;
