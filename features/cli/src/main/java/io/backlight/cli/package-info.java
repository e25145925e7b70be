/** {@code bin/backlight}: an MQTT client for the gateways' topics. */
@NullMarked
package io.backlight.cli;

import org.jspecify.annotations.NullMarked;
