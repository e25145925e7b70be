/** The verbs that look after a gateway from afar: its log, a diagnosis and a restart. */
@NullMarked
package io.backlight.cli.admin;

import org.jspecify.annotations.NullMarked;
