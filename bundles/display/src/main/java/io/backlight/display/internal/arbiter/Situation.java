package io.backlight.display.internal.arbiter;

import java.time.Instant;

/**
 * What the arbiter needs to know of the world at one moment.
 *
 * @param now monotonic nanoseconds
 */
public record Situation(long now, Instant wall, Offer offer, boolean brokerConnected) {}
