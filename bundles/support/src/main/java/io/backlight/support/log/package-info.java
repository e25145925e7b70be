/**
 * Logging that no flood can swamp, with a level for each bundle that can be changed while running, and the reporting of
 * a component's current problems.
 */
@NullMarked
package io.backlight.support.log;

import org.jspecify.annotations.NullMarked;
