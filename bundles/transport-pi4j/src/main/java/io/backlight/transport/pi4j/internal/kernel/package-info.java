/**
 * System calls through JNA, behind an interface that tests can stand in for, and what the providers share: device
 * files, failures and pin numbers.
 */
@NullMarked
package io.backlight.transport.pi4j.internal.kernel;

import org.jspecify.annotations.NullMarked;
