/**
 * The benchmarks, one to a class. Each sets up what it needs, measures it, and adds its figures to the report.
 */
@NullMarked
package io.backlight.itests.benchmarks.scenario;

import org.jspecify.annotations.NullMarked;
