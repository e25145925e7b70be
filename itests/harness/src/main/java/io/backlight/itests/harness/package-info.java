/** Real brokers, the packaged gateway and an MQTT client, for tests. Every server listens on loopback. */
@NullMarked
package io.backlight.itests.harness;

import org.jspecify.annotations.NullMarked;
