/**
 * Linux buses and pins as services, which open their devices again after a failure. Nothing here touches Pi4J, so
 * that it loads only when it is needed.
 */
@NullMarked
package io.backlight.transport.pi4j.internal;

import org.jspecify.annotations.NullMarked;
