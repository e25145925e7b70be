/** What systemd is told, and how a stuck thread is told from one that waits for hardware. */
@NullMarked
package io.backlight.launcher.watchdog;

import org.jspecify.annotations.NullMarked;
