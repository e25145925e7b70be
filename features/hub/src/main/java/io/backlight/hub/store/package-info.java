/**
 * All that writes to the database. Every write may be repeated, and may come late or from another hub: the SQL decides
 * what stands.
 */
@NullMarked
package io.backlight.hub.store;

import org.jspecify.annotations.NullMarked;
