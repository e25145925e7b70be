/**
 * The fault monitor's component and its configuration.
 * It polls through {@code poll}, and hands displays to {@code watch}.
 */
@NullMarked
package io.backlight.monitor.internal;

import org.jspecify.annotations.NullMarked;
