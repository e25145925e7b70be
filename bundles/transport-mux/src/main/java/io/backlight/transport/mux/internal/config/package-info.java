/**
 * A mux as configured: its keys, the parts, and the check that no two muxes can hear each other. It touches no bus.
 */
@NullMarked
package io.backlight.transport.mux.internal.config;

import org.jspecify.annotations.NullMarked;
