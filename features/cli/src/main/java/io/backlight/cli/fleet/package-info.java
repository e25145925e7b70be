/**
 * What takes more than one request: finding gateways and displays from retained messages, commanding a group and
 * accounting for its members, and reaching a simulated chip.
 */
@NullMarked
package io.backlight.cli.fleet;

import org.jspecify.annotations.NullMarked;
