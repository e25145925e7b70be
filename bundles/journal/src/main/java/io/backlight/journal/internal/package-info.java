/** The journal: checksummed lines appended to a series of files, and a checkpoint beside them. */
@NullMarked
package io.backlight.journal.internal;

import org.jspecify.annotations.NullMarked;
