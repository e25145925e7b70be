/**
 * Felix and the bundles in it: installing, starting and replacing them, and telling when one is defective or hangs.
 */
@NullMarked
package io.backlight.launcher.framework;

import org.jspecify.annotations.NullMarked;
