/**
 * Reads the configuration folder: encodings, the syntax of a .cfg file, and noticing changes. It knows nothing of what
 * the keys mean.
 */
@NullMarked
package io.backlight.config.internal.file;

import org.jspecify.annotations.NullMarked;
