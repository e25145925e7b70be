/** The HTTP side: who may ask, the routes, CSV and metrics. It only reads. */
@NullMarked
package io.backlight.hub.web;

import org.jspecify.annotations.NullMarked;
