package io.backlight.api.journal;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;

/** Service: keeps events, in order, until there is no more room. Thread-safe. */
@ProviderType
public interface Journal {
    /**
     * Adds events and changes notes in one atomic step, without blocking.
     *
     * @param notes what the writer must remember together with the events; an empty value removes its key
     * @return completes once the journal has taken charge: after the sync or, where the disk fails, once they are held
     *     in memory. Fails if the journal closed first; then nothing was added.
     */
    CompletionStage<Void> append(List<Occurrence> occurrences, Map<String, String> notes);

    /** The notes of all completed appends. May read the disk. */
    Map<String, String> notes();

    /**
     * The occurrences with a source that were raised and not yet cleared, oldest first, across restarts. It is up to date
     * before any cursor hears of an event. May read the disk.
     *
     * @since 1.1
     */
    default List<Occurrence> standing() {
        return List.of();
    }

    /**
     * Opens a consumer's cursor. One never seen before starts at the oldest event kept. May read the disk.
     *
     * @param onEvents called on the journal's thread when there is more to read; must not block
     */
    Cursor open(String consumer, Runnable onEvents);

    /** One consumer's place in the journal. After it or the journal has closed, it reads nothing. */
    @ProviderType
    interface Cursor extends AutoCloseable {
        /** The next events after those already read, at most {@code limit}. May read the disk. */
        List<Event> next(int limit);

        /** Marks this event and all before it as delivered. Does not block; after a crash some may come again. */
        void acknowledge(Event event);

        /** Makes {@link #next} start again after the last acknowledged event. */
        void rewind();

        @Override
        void close();
    }
}
