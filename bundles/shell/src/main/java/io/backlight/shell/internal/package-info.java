/**
 * The Gogo commands of the scope {@code backlight}. Each looks up the services that it needs and returns text, so the
 * bundle holds nothing while idle and needs no broker.
 */
@NullMarked
package io.backlight.shell.internal;

import org.jspecify.annotations.NullMarked;
