package io.backlight.cli;

import picocli.CommandLine.Parameters;

/** A verb about one display. */
abstract class DisplayVerb extends Verb {
    @Parameters(index = "0", paramLabel = "DISPLAY", description = "Its name, or GATEWAY/NAME.")
    Target display = new Target("", "");
}
