package io.backlight.journal.standalone;

import io.backlight.api.config.Problem;
import io.backlight.api.journal.Journal;
import io.backlight.journal.internal.FileJournal;
import io.backlight.support.lane.ThreadLane;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.function.Consumer;

/** Opens the journal of a data folder with the gateway's own code. No gateway may be using that folder. */
public final class StandaloneJournal {
    private StandaloneJournal() {}

    /** The journal writes on a daemon thread of its own, which lasts as long as the process. */
    public static Journal open(Path data, int maxEvents, Consumer<List<Problem>> problems) {
        return new FileJournal(
                data.resolve("journal"), maxEvents, ThreadLane.start("journal"), InstantSource.system(), problems);
    }
}
