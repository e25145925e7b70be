/**
 * What the loader keeps in the data folder, so that the last good settings and remote changes outlast a restart.
 */
@NullMarked
package io.backlight.config.internal.store;

import org.jspecify.annotations.NullMarked;
