/**
 * The deploy folder: noticing its jars, choosing which should run, and going back from one that fails its probation.
 */
@NullMarked
package io.backlight.launcher.deploy;

import org.jspecify.annotations.NullMarked;
