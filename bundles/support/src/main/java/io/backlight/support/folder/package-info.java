/** Where the gateway's configuration and data are. */
@NullMarked
package io.backlight.support.folder;

import org.jspecify.annotations.NullMarked;
