/**
 * Takes messages from the broker, checks them, and acknowledges each after its commit. Also reads the retained fleet,
 * and empties the sessions of hubs that are gone.
 */
@NullMarked
package io.backlight.hub.ingest;

import org.jspecify.annotations.NullMarked;
