/**
 * A connection for programs that run outside a framework, such as the command line.
 * The bundle does not export it: they take it from this jar.
 */
@NullMarked
package io.backlight.mqtt.connection.standalone;

import org.jspecify.annotations.NullMarked;
