/** Opens SQLite or PostgreSQL and migrates its schema. The only package that knows how the two differ. */
@NullMarked
package io.backlight.hub.db;

import org.jspecify.annotations.NullMarked;
