package io.backlight.cli.verb;

import io.backlight.cli.model.DisplayAddress;
import picocli.CommandLine.Parameters;

/** A verb about one display. */
public abstract class DisplayVerb extends Verb {
    @Parameters(index = "0", paramLabel = "DISPLAY", description = "Its name, or GATEWAY/NAME.")
    protected DisplayAddress display = new DisplayAddress("", "");
}
