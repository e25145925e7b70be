/** Stand-ins for the tests of several bundles. Not shipped. */
@NullMarked
package io.backlight.testkit;

import org.jspecify.annotations.NullMarked;
