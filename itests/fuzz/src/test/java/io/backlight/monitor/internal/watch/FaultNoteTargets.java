package io.backlight.monitor.internal.watch;

import static io.backlight.itests.fuzz.Invariants.requireEqual;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.backlight.api.fault.Fault;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.InputRefusal;
import io.backlight.itests.fuzz.TargetSet;
import io.backlight.monitor.internal.fault.StoredFaults;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

public final class FaultNoteTargets implements TargetSet {
    @Override
    public List<FuzzTarget> targets(Path folder) {
        return List.of(FuzzTarget.of("stored-faults", 64 * FuzzTarget.KIB, InputRefusal.class, FaultNoteTargets::notes)
                .accepting(
                        "{`format`:1,`active`:[`channel-failed:3`,`later`],`derated`:true,`tries`:{`channel-failed:3`:1},"
                                + "`onSeconds`:5,`starts`:2,`busErrors`:0,`faults`:{`fault`:1,`later`:2},`channelFailures`:{`3`:1}}\n"
                                + "{`format`:1,`unconfirmedReads`:4,`energyWh`:1.5}")
                .refusing("{`format`:1}"));
    }

    /** A line for the faults, and one for the usage. */
    private static void notes(byte[] input) throws InputRefusal {
        String[] lines = new String(input, UTF_8).split("\n", 2);
        StoredFaults stored = FaultNotes.read(
                "a",
                lines.length == 1
                        ? Map.of("monitor/a", lines[0])
                        : Map.of("monitor/a", lines[0], "monitor-usage/a", lines[1]));
        if (stored.equals(StoredFaults.BLANK)) {
            throw new InputRefusal("it starts afresh");
        }
        Fault.channelsOf(stored.faults());
        Map<String, String> written = new HashMap<>();
        FaultNotes.write("a", stored, written);
        requireEqual(stored.faults(), FaultNotes.read("a", written).faults());
    }
}
