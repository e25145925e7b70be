package io.backlight.journal.internal;

import io.backlight.api.bus.Lane;
import io.backlight.api.bus.Lane.Priority;
import io.backlight.api.config.Problem;
import io.backlight.api.fault.Fault;
import io.backlight.api.fault.FaultType;
import io.backlight.api.journal.Journal;
import io.backlight.api.journal.Occurrence;
import io.backlight.journal.internal.store.JournalStore;
import io.backlight.journal.internal.store.StandingNotes;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A journal in a folder, which is first read when somebody needs it. Appends that wait together share one sync. */
public final class FileJournal implements Journal, AutoCloseable {
    /** How long acknowledgements may stay unsaved, and so how far back a crash can send a consumer. */
    static final Duration CURSOR_DELAY = Duration.ofSeconds(1);

    /** How often a disk that failed is tried again, if no event comes first. */
    static final Duration RETRY_DELAY = Duration.ofSeconds(10);

    private static final Log LOG = Log.of(FileJournal.class);

    private record Pending(JournalStore.Append append, CompletableFuture<Void> done) {}

    private final Path folder;
    private final Lane lane;
    private final InstantSource clock;
    private final Consumer<List<Problem>> problems;
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
    private final AtomicBoolean saveDue = new AtomicBoolean();

    /** Guards itself and the change of {@link #closed}; never held while the disk works. */
    private final List<Pending> pending = new ArrayList<>();

    private volatile boolean closed;

    /** Guards the store, and is held while the disk works. */
    private final Object disk = new Object();

    private @Nullable JournalStore store;
    private volatile int capacity;
    private volatile Lane.Timer pendingResize = () -> {};
    private boolean failing;

    public FileJournal(Path folder, int capacity, Lane lane, InstantSource clock, Consumer<List<Problem>> problems) {
        this.folder = folder;
        this.capacity = capacity;
        this.lane = lane;
        this.clock = clock;
        this.problems = problems;
    }

    @Override
    public CompletionStage<Void> append(List<Occurrence> occurrences, Map<String, String> notes) {
        Pending next = new Pending(
                new JournalStore.Append(List.copyOf(occurrences), StandingNotes.addedTo(notes, occurrences)),
                new CompletableFuture<>());
        synchronized (pending) {
            if (closed) {
                return CompletableFuture.failedStage(new IllegalStateException("the journal is closed"));
            }
            pending.add(next);
            if (pending.size() == 1) {
                lane.execute(Priority.COMMAND, this::flush);
            }
        }
        return next.done();
    }

    @Override
    public Map<String, String> notes() {
        return withStore(JournalStore::notes, Map.of());
    }

    @Override
    public List<Occurrence> standing() {
        return StandingNotes.in(notes());
    }

    @Override
    public Cursor open(String consumer, Runnable onEvents) {
        Map<String, Long> cursors = withStore(
                opened -> {
                    // What went before the very first consumer came was lost; a later one has simply joined late.
                    opened.cursors().putIfAbsent(consumer, opened.cursors().isEmpty() ? 1 : opened.oldest());
                    return opened.cursors();
                },
                new ConcurrentHashMap<>(Map.of(consumer, 1L)));
        listeners.add(onEvents);
        return new JournalCursor(this, consumer, cursors, () -> listeners.remove(onEvents));
    }

    /** Drops no events for this long, or until the next {@link #resize}. */
    void keepAllFor(Duration time) {
        int events = capacity;
        capacity = Integer.MAX_VALUE;
        pendingResize = lane.schedule(Priority.POLL, time.toNanos(), () -> resize(events));
    }

    void resize(int events) {
        pendingResize.cancel();
        capacity = events;
        lane.execute(Priority.COMMAND, () -> {
            synchronized (disk) {
                if (store != null && !closed) {
                    store.resize(capacity);
                }
            }
        });
    }

    /** Stores what was appended so far, with the cursors, and takes no more. Blocks on the disk. */
    @Override
    public void close() {
        synchronized (pending) {
            closed = true;
        }
        listeners.clear();
        flush();
        synchronized (disk) {
            if (store != null) {
                store.save();
                store = null;
            }
        }
    }

    /** Uses the store, unless the journal has closed. */
    <T> T withStore(Function<JournalStore, T> use, T ifClosed) {
        synchronized (disk) {
            return closed ? ifClosed : use.apply(store());
        }
    }

    void reportLoss(long count, String detail) {
        LOG.warn("Events lost: " + count + ", as " + detail);
        Occurrence loss =
                new Occurrence(clock.instant(), null, Fault.of(FaultType.EVENTS_DROPPED), true, count, detail);
        append(List.of(loss), Map.of());
    }

    void saveAfter(Duration delay) {
        if (saveDue.compareAndSet(false, true)) {
            lane.schedule(Priority.POLL, delay.toNanos(), () -> {
                saveDue.set(false);
                synchronized (disk) {
                    if (store != null) {
                        store.save();
                    }
                }
                showDiskCondition();
            });
        }
    }

    private JournalStore store() {
        if (store == null) {
            store = new JournalStore(folder, capacity, this::reportLoss);
        }
        return store;
    }

    private void flush() {
        List<Pending> taken;
        synchronized (disk) {
            synchronized (pending) {
                taken = List.copyOf(pending);
                pending.clear();
            }
            if (taken.isEmpty()) {
                return;
            }
            store().append(taken.stream().map(Pending::append).toList());
        }
        if (taken.stream().anyMatch(each -> !each.append().occurrences().isEmpty())) {
            listeners.forEach(FileJournal::tell);
        }
        taken.forEach(each -> each.done().complete(null));
        if (!closed) {
            showDiskCondition();
        }
    }

    private static void tell(Runnable listener) {
        try {
            listener.run();
        } catch (RuntimeException e) {
            LOG.error("A consumer of the journal failed", e);
        }
    }

    /** On the lane. One problem stands for a whole outage, whatever each attempt says. */
    private void showDiskCondition() {
        Optional<IOException> failure = withStore(JournalStore::failure, Optional.empty());
        if (failure.isPresent()) {
            saveAfter(RETRY_DELAY);
        }
        if (failure.isPresent() == failing || closed) {
            return;
        }
        failing = failure.isPresent();
        if (!failing) {
            LOG.info("The journal in " + folder + " is being written again");
        }
        problems.accept(failure.stream()
                .map(cause -> new Problem(
                        folder.toString(),
                        "",
                        "cannot be written (" + cause + "); events are still sent, but wait in memory, where a restart"
                                + " loses them. Free some space or make the folder writable"))
                .toList());
    }
}
