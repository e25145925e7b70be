/** Files that must outlast a power cut. */
@NullMarked
package io.backlight.support.file;

import org.jspecify.annotations.NullMarked;
