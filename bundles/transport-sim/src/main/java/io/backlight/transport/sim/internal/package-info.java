/** ISL976xx chips and PCA954x muxes in software, written from their datasheets and sharing nothing with the driver. */
@NullMarked
package io.backlight.transport.sim.internal;

import org.jspecify.annotations.NullMarked;
