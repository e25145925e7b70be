/** What {@code ./demo} runs. None of it is in the production archive. */
@NullMarked
package io.backlight.demo;

import org.jspecify.annotations.NullMarked;
