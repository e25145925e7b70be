/** Where bundles keep what must outlast them. */
@NullMarked
package io.backlight.support.file;

import org.jspecify.annotations.NullMarked;
