/** The packaged gateway and hub, each as a process of its own. */
@NullMarked
package io.backlight.itests.harness.product;

import org.jspecify.annotations.NullMarked;
