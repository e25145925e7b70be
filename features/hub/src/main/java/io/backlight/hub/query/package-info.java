/** Reads the database a page at a time, into the JSON that the routes give. */
@NullMarked
package io.backlight.hub.query;

import org.jspecify.annotations.NullMarked;
