/** Asks a hub over HTTP for what the broker does not keep. */
@NullMarked
package io.backlight.cli.hub;

import org.jspecify.annotations.NullMarked;
