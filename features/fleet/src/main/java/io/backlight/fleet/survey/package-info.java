/**
 * Reads a whole fleet from retained messages, or tells that it could not. {@link GatewayFinder} gets the list of
 * gateways, and {@link GatewayReader} then reads them in portions that no broker's queue is too short for.
 */
@NullMarked
package io.backlight.fleet.survey;

import org.jspecify.annotations.NullMarked;
