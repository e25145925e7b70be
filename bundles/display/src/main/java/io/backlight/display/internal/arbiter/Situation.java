package io.backlight.display.internal.arbiter;

import io.backlight.api.automation.Demand;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the arbiter needs to know of the world at one moment.
 *
 * @param now monotonic nanoseconds
 * @param demand null if no schedule and no sensor covers the display
 */
public record Situation(long now, Instant wall, @Nullable Demand demand, boolean brokerConnected) {}
