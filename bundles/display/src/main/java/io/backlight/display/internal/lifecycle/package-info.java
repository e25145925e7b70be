/**
 * Takes displays through their lives as configurations, buses, drivers, pins and brokers come and go.
 * It runs on a lane of its own, which no bus can hold up.
 */
@NullMarked
package io.backlight.display.internal.lifecycle;

import org.jspecify.annotations.NullMarked;
