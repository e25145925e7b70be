/**
 * The components that join the displays to the framework. Below them, dependencies run one way:
 * {@code lifecycle}, {@code control}, {@code arbiter}, then {@code command}, {@code store} and {@code config}, and last {@code model}.
 */
@NullMarked
package io.backlight.display.internal;

import org.jspecify.annotations.NullMarked;
