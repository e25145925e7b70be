/**
 * The configuration backlight.gateway.cfg, and the service that tells the other bundles who this gateway is.
 */
@NullMarked
package io.backlight.config.internal.gateway;

import org.jspecify.annotations.NullMarked;
