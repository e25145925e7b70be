/**
 * Turns a request into a change of configurations, within what a remote caller may do, and keeps snapshots of what was
 * before.
 */
@NullMarked
package io.backlight.mqtt.remote.config.internal.change;

import org.jspecify.annotations.NullMarked;
