/** What all integration tests share: child processes, waiting, scratch folders, and MQTT clients. */
@NullMarked
package io.backlight.itests.harness;

import org.jspecify.annotations.NullMarked;
