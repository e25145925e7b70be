/** The ports of PCA954x muxes as buses, over any bus. */
@NullMarked
package io.backlight.transport.mux.internal;

import org.jspecify.annotations.NullMarked;
