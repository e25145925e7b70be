/**
 * The way to the hardware through Pi4J: one context to a provider, ours or a registered one, with its failures turned
 * into the API's.
 */
@NullMarked
package io.backlight.transport.pi4j.internal.access;

import org.jspecify.annotations.NullMarked;
