/**
 * The program behind bin/backlight-gateway: its command line, a run, a check, and the log on standard output.
 */
@NullMarked
package io.backlight.launcher;

import org.jspecify.annotations.NullMarked;
