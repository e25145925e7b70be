/**
 * The components that join the displays to the framework. Below them, dependencies run one way:
 * {@code lifecycle}, {@code control}, then {@code command}, {@code store} and {@code config}, then {@code model}.
 */
@NullMarked
package io.backlight.display.internal;

import org.jspecify.annotations.NullMarked;
