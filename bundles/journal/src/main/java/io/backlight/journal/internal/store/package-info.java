/**
 * Events on disk: their numbers, the files of checksummed lines, the checkpoint, and the mending of damage.
 * All of it blocks on the disk, and none of it is thread-safe.
 */
@NullMarked
package io.backlight.journal.internal.store;

import org.jspecify.annotations.NullMarked;
