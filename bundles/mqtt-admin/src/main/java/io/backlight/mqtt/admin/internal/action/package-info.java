/** What each request does. */
@NullMarked
package io.backlight.mqtt.admin.internal.action;

import org.jspecify.annotations.NullMarked;
