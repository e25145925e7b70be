/** Real brokers and databases, and proxies to put before them. Every one listens on loopback. */
@NullMarked
package io.backlight.itests.harness.server;

import org.jspecify.annotations.NullMarked;
