/** Makes signed packages, and brings them to gateways: in pieces, across lost links, and wave by wave. */
@NullMarked
package io.backlight.cli.update;

import org.jspecify.annotations.NullMarked;
