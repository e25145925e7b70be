/** Linux buses and pins as services. Only {@code Pi4jPlatform} and what it uses touch Pi4J, so that it loads late. */
@NullMarked
package io.backlight.transport.pi4j.internal;

import org.jspecify.annotations.NullMarked;
