package io.backlight.hub.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.TargetSet;
import java.nio.file.Path;
import java.util.List;

public final class IngestTargets implements TargetSet {
    private static final long HEARD_MICROS = 1_769_860_800_000_000L;

    @Override
    public List<FuzzTarget> targets(Path folder) {
        return List.of(FuzzTarget.of(
                        "hub-message", 256 * FuzzTarget.KIB, UnusableMessageException.class, IngestTargets::message)
                .accepting(
                        "gw/status\nonline",
                        "gw/display/a/availability\noffline",
                        "gw/events\n{`journal`:`a`,`seq`:1,`gateway`:`gw`,`display`:`a`,`type`:`fault`,`severity`:`error`}",
                        "gw/info\n{`displayCount`:2,`displays`:[{`name`:`a`,`chip`:`c`,`groups`:[`g`],`details`:{}}],`errors`:[`e`]}",
                        "gw/display/a/state\n{`state`:`ON`,`brightness`:40,`faults`:[`f`],`failedChannels`:[1],`time`:`2026-01-31T12:00:00Z`}")
                .refusing("gw/other\n"));
    }

    /** A line with the topic below the root, and then the payload. */
    private static void message(byte[] input) throws UnusableMessageException {
        String[] parts = new String(input, ISO_8859_1).split("\n", 2);
        byte[] payload = parts[parts.length - 1].getBytes(ISO_8859_1);
        new MessageDecoder("backlight").decode("backlight/" + parts[0], payload, HEARD_MICROS);
    }
}
