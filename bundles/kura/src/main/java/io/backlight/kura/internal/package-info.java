/**
 * Makes every configuration of the gateway known to Eclipse Kura, which lists and changes only those that a service
 * stands for. This bundle is in the deployment package alone.
 */
@NullMarked
package io.backlight.kura.internal;

import org.jspecify.annotations.NullMarked;
