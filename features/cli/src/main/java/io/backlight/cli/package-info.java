/**
 * The command line, an MQTT 5 client of the gateways. This package has its entry point; each verb is a class in
 * {@code verb}.
 */
@NullMarked
package io.backlight.cli;

import org.jspecify.annotations.NullMarked;
