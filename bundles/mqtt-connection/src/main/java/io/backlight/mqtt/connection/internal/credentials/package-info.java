/**
 * Passwords, certificates and private keys: the files that hold them, and the TLS context made from them.
 * No message from here shows what a file holds.
 */
@NullMarked
package io.backlight.mqtt.connection.internal.credentials;

import org.jspecify.annotations.NullMarked;
