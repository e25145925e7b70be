/**
 * Watches the certificates with which connections log in, and tells the journal of one that is near its end.
 * It reads the files itself, as a link that lasts for months would not.
 */
@NullMarked
package io.backlight.mqtt.connection.internal.expiry;

import org.jspecify.annotations.NullMarked;
