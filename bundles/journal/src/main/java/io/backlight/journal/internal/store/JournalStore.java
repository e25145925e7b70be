package io.backlight.journal.internal.store;

import io.backlight.api.journal.Event;
import io.backlight.api.journal.Occurrence;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Numbers events and keeps them: on disk, or in memory while the disk fails. Blocks on the disk; not thread-safe. */
public final class JournalStore {
    /** How many events wait in memory for a disk that fails. */
    static final int MAX_HELD = 10_000;

    private static final Log LOG = Log.of(JournalStore.class);
    private static final int RECENT_EVENTS = 64;

    /** Events to be numbered, and the notes that go with them. */
    public record Append(List<Occurrence> occurrences, Map<String, String> notes) {}

    /** Told of events that damage has destroyed. */
    @FunctionalInterface
    public interface Losses {
        void report(long count, String detail);
    }

    private final Path folder;
    private final Losses losses;
    private final SegmentFiles files;
    private final Map<String, String> notes;
    private final Map<String, Long> cursors = new ConcurrentHashMap<>();
    private final Set<Long> unmendable = new HashSet<>();

    /** The newest batches: all that are not on disk, and a few more so that a consumer that keeps up reads no file. */
    private final Deque<EventBatch> recent = new ArrayDeque<>();

    private int capacity;
    private EventNumbering numbering = EventNumbering.fresh();
    private long end;
    private long storedEnd;
    private boolean appendable;
    private boolean notesUnsaved;
    private Map<String, Long> savedCursors;
    private @Nullable IOException failure;

    public JournalStore(Path folder, int capacity, Losses losses) {
        this.folder = folder;
        this.capacity = capacity;
        this.losses = losses;
        files = new SegmentFiles(folder);
        Checkpoint checkpoint = Checkpoint.read(folder);
        notes = new HashMap<>(checkpoint.notes());
        savedCursors = checkpoint.cursors();
        cursors.putAll(savedCursors);
        end = checkpoint.position();
        Long from = files.starts().floor(end);
        for (long start : List.copyOf(files.starts().tailSet(from == null ? 0 : from))) {
            replay(start, checkpoint.position());
        }
        storedEnd = end;
    }

    public Map<String, String> notes() {
        return Map.copyOf(notes);
    }

    /** For each consumer, the first position that it has not acknowledged. Any thread may change this map. */
    public Map<String, Long> cursors() {
        return cursors;
    }

    public long oldest() {
        long inMemory = recent.isEmpty() ? end : recent.getFirst().position();
        return files.starts().isEmpty() ? inMemory : files.starts().first();
    }

    /** The position that the next event will get. */
    public long end() {
        return end;
    }

    /** Why the last write failed; empty if it did not. */
    public Optional<IOException> failure() {
        return Optional.ofNullable(failure);
    }

    public void resize(int events) {
        capacity = events;
        trim();
    }

    /** Adds events and notes with one sync for each file that they reach. */
    public void append(List<Append> appends) {
        List<Append> unwritten = new ArrayList<>();
        long count = 0;
        for (Append append : appends) {
            unwritten.add(append);
            count += append.occurrences().size();
            if (count >= (hasRoom() ? files.starts().last() + eventsPerFile() - end : eventsPerFile())) {
                commit(unwritten);
                unwritten.clear();
                count = 0;
            }
        }
        commit(unwritten);
        if (notesUnsaved) {
            save();
        }
    }

    /** Writes whatever the disk lacks: events held in memory, notes and cursors. */
    public void save() {
        try {
            storeHeld();
            Map<String, Long> now = Map.copyOf(cursors);
            if (notesUnsaved || failure != null || !now.equals(savedCursors)) {
                new Checkpoint(end, notes, now).write(folder);
                savedCursors = now;
                notesUnsaved = false;
            }
            failure = null;
        } catch (IOException e) {
            failure = e;
        }
    }

    /** Batches from the first that is kept and ends after the position: at most a file's worth; none at the end. */
    public List<EventBatch> read(long position) {
        long inMemory = recent.isEmpty() ? end : recent.getFirst().position();
        if (position < Math.min(inMemory, storedEnd)) {
            Long from = files.starts().floor(position);
            for (long start : List.copyOf(files.starts().tailSet(from == null ? 0 : from))) {
                Long next = files.starts().higher(start);
                Segment segment = files.read(start, next == null ? storedEnd : next);
                mend(start, segment, segment.lost());
                if (segment.end() > Math.max(position, start)) {
                    return after(position, segment.batches());
                }
            }
        }
        return after(position, recent);
    }

    private static List<EventBatch> after(long position, Collection<EventBatch> batches) {
        List<EventBatch> later = new ArrayList<>();
        for (EventBatch batch : batches) {
            if (batch.end() > position) {
                later.add(batch);
            }
        }
        return later;
    }

    private void replay(long start, long checkpointed) {
        Long next = files.starts().higher(start);
        Segment segment =
                next == null ? files.read(start, Long.MAX_VALUE).missingUpTo(checkpointed) : files.read(start, next);
        boolean endUnknown = next == null && segment.torn();
        mend(start, segment, endUnknown ? Math.max(1, segment.lost()) : segment.lost());
        for (EventBatch batch : after(checkpointed, segment.batches())) {
            EventBatch.merge(batch.notes(), notes);
        }
        end = Math.max(end, segment.end());
        if (next == null && !endUnknown && !segment.batches().isEmpty()) {
            List<Event> last =
                    segment.batches().get(segment.batches().size() - 1).events();
            if (!last.isEmpty()) {
                numbering = EventNumbering.resumedAfter(last);
                appendable = !unmendable.contains(start);
            }
        }
    }

    private void mend(long start, Segment segment, long lost) {
        if (!segment.damaged() || unmendable.contains(start)) {
            return;
        }
        if (!files.mend(start, segment)) {
            unmendable.add(start);
            appendable = false;
        }
        if (lost > 0) {
            losses.report(lost, "the journal file " + files.path(start).getFileName() + " was damaged");
        }
    }

    private void commit(List<Append> appends) {
        for (Append append : appends) {
            EventBatch.merge(append.notes(), notes);
            notesUnsaved |= append.occurrences().isEmpty() && !append.notes().isEmpty();
        }
        List<EventBatch> batches = numbering.number(appends, end);
        if (batches.isEmpty()) {
            return;
        }
        if (storedEnd == end) {
            try {
                write(batches);
            } catch (IOException e) {
                failure = e;
                appendable = false;
                numbering = EventNumbering.fresh();
                batches = numbering.number(appends, end);
            }
        }
        recent.addAll(batches);
        end = recent.getLast().end();
        numbering = EventNumbering.after(recent.getLast().events());
        if (failure != null) {
            save();
        }
        while (recent.size() > 1 && isSpare(recent.getFirst())) {
            recent.removeFirst();
        }
    }

    private boolean isSpare(EventBatch batch) {
        return end - batch.end() >= (batch.end() <= storedEnd ? RECENT_EVENTS : Math.min(capacity, MAX_HELD));
    }

    private void storeHeld() throws IOException {
        if (storedEnd < end) {
            write(after(storedEnd, recent));
        }
    }

    private void write(List<EventBatch> batches) throws IOException {
        boolean newFile = !hasRoom();
        if (newFile) {
            files.create(batches.get(0).position(), batches);
            appendable = true;
            // A checkpoint for each file means that a start has only the last file to read.
            notesUnsaved = true;
        } else {
            files.append(batches);
        }
        storedEnd = batches.get(batches.size() - 1).end();
        if (newFile) {
            trim();
        }
    }

    private boolean hasRoom() {
        return appendable && storedEnd - files.starts().last() < eventsPerFile();
    }

    /** The oldest events go a file at a time, so a file is a hundredth of the whole. */
    private int eventsPerFile() {
        return Math.max(10, Math.min(1000, capacity / 100));
    }

    private void trim() {
        try {
            while (files.starts().size() > 1 && storedEnd - secondFile() >= capacity) {
                files.deleteOldest();
            }
        } catch (IOException e) {
            LOG.warn("Cannot delete the oldest events in " + folder + ": " + e);
        }
    }

    private long secondFile() {
        return Objects.requireNonNull(files.starts().higher(files.starts().first()));
    }
}
