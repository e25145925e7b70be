/**
 * The journal as other bundles see it: appends that share a sync, and a cursor for each consumer.
 * The files are the business of {@code store}.
 */
@NullMarked
package io.backlight.journal.internal;

import org.jspecify.annotations.NullMarked;
