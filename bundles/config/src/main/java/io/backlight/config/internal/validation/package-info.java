/**
 * Decides what comes into force, from the folder or from a remote change, by asking the validators of the bundles that
 * own the configurations. It changes nothing itself.
 */
@NullMarked
package io.backlight.config.internal.validation;

import org.jspecify.annotations.NullMarked;
