package io.backlight.transport.sim.internal;

import io.backlight.api.Channels;

/**
 * What one chip puts out.
 *
 * @param at the mux ports on the way to the chip; empty with no mux
 * @param member the chip's number within its gang
 * @param level the light of each lit string, from 0 to 1
 */
public record Light(String at, int member, double level, Channels lit) {}
