package io.backlight.journal.internal.store;

import static io.backlight.itests.fuzz.Invariants.require;
import static io.backlight.itests.fuzz.Invariants.requireEqual;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.backlight.api.fault.Fault;
import io.backlight.api.journal.Event;
import io.backlight.api.journal.Occurrence;
import io.backlight.itests.fuzz.FuzzTarget;
import io.backlight.itests.fuzz.InputRefusal;
import io.backlight.itests.fuzz.StoredFiles;
import io.backlight.itests.fuzz.TargetSet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;

public final class JournalTargets implements TargetSet {
    private static final Occurrence NEW = Occurrence.raised(Instant.EPOCH, "new", Fault.ofChannel(1));

    private static final String SEED = """
            {"format":1,"cursors":{"main":2},"notes":{"standing/a":"{\\"time\\":1,\\"type\\":\\"FAULT\\"}"},"position":2}
            {"format":1,"position":1,"journal":"9b","seq":1,"events":[{"time":17,"display":"a","type":"CHANNEL_FAILED","channel":3,"raised":true}],"notes":{"a":"b"}}
            {"format":1,"position":2,"lost":2}
            {"format":1,"position":4,"journal":"9b","seq":4,"events":[{"time":18,"type":"FAULT","count":2,"source":"s","actual":{"type":"LATER","severity":"WARNING"}}],"notes":{}}
            """;

    @Override
    public List<FuzzTarget> targets(Path folder) {
        return List.of(
                FuzzTarget.of("journal", 64 * FuzzTarget.KIB, InputRefusal.class, input -> journal(input, folder))
                        .accepting(SEED)
                        .refusing("{}\n!00000000 torn"));
    }

    /** The first line is the checkpoint. The others are a segment's, and get a right checksum unless they start with '!'. */
    private static void journal(byte[] input, Path folder) throws IOException, InputRefusal {
        StoredFiles.empty(folder);
        String[] lines = new String(input, ISO_8859_1).split("\n", -1);
        Files.writeString(folder.resolve("checkpoint.json"), lines[0], ISO_8859_1);
        Files.writeString(
                folder.resolve("events-000000000001.log"),
                Stream.of(lines)
                        .skip(1)
                        .filter(line -> !line.isEmpty())
                        .map(JournalTargets::sealed)
                        .collect(Collectors.joining()),
                ISO_8859_1);
        List<String> losses = new ArrayList<>();
        JournalStore store = new JournalStore(folder, 1000, (count, detail) -> losses.add(detail));
        StandingNotes.in(store.notes());
        store.cursors()
                .values()
                .forEach(cursor -> require(cursor >= 0 && cursor <= store.end(), "a cursor is in the journal"));
        long end = store.end();
        store.append(List.of(new JournalStore.Append(List.of(NEW), Map.of())));
        require(store.failure().isEmpty() && store.end() == end + 1, "the journal takes a new event");
        requireEqual(NEW, lastEvent(new JournalStore(folder, 1000, (count, detail) -> {})));
        if (!losses.isEmpty()) {
            throw new InputRefusal(losses.get(0));
        }
    }

    private static String sealed(String line) {
        CRC32 checksum = new CRC32();
        checksum.update(line.getBytes(ISO_8859_1));
        return line.startsWith("!") ? line.substring(1) + "\n" : "%08x %s\n".formatted(checksum.getValue(), line);
    }

    private static Occurrence lastEvent(JournalStore store) {
        Occurrence last = null;
        for (long position = store.oldest(); position < store.end(); ) {
            List<EventBatch> batches = store.read(position);
            require(!batches.isEmpty(), "the journal can be read to its end");
            for (EventBatch batch : batches) {
                require(batch.lost() >= 0 && batch.end() > position, "positions rise");
                position = batch.end();
                for (Event event : batch.events()) {
                    require(event.seq() > 0, "events are numbered from 1");

                    last = event.occurrence();
                }
            }
        }
        return last;
    }
}
