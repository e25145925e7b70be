/** JSON as plain maps and lists. */
@NullMarked
package io.backlight.support.json;

import org.jspecify.annotations.NullMarked;
