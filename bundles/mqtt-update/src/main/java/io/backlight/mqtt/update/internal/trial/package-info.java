/** The updater's side of a trial, which the launcher runs: the proof that displays and broker are back, and the events. */
@NullMarked
package io.backlight.mqtt.update.internal.trial;

import org.jspecify.annotations.NullMarked;
