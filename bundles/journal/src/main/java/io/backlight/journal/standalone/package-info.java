/**
 * The journal for programs that run outside a framework, such as the benchmarks. The bundle does not export it: they
 * take it from this jar.
 */
@NullMarked
package io.backlight.journal.standalone;

import org.jspecify.annotations.NullMarked;
