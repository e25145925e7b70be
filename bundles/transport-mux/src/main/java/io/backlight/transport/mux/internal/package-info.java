/**
 * The components of the PCA954x mux: one for each configured mux, and one that offers their ports as buses in the
 * service registry.
 */
@NullMarked
package io.backlight.transport.mux.internal;

import org.jspecify.annotations.NullMarked;
