/**
 * Makes sure that only one gateway runs on a data folder and in a framework, and brings along the data that an
 * earlier release kept elsewhere. The other bundles wait for the service that this one offers.
 */
@NullMarked
package io.backlight.container.internal;

import org.jspecify.annotations.NullMarked;
