/** Takes signed updates over the {@code admin/update} topic of each bridge that has {@code remote.admin} on. */
@NullMarked
package io.backlight.mqtt.update.internal;

import org.jspecify.annotations.NullMarked;
