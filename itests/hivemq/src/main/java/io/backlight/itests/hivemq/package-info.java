/**
 * HiveMQ as a program for tests, with an ACL that they can change while it runs.
 * The harness's {@code HiveMq} starts it.
 */
@NullMarked
package io.backlight.itests.hivemq;

import org.jspecify.annotations.NullMarked;
