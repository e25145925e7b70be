package io.backlight.config.internal.file;

import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Follows the folder, taking a change only once it has come to rest. It polls, which unlike inotify also sees a swapped
 * link, a folder that appears later, and a network file system. Not thread-safe.
 */
public final class FolderWatch {
    private static final Log LOG = Log.of(FolderWatch.class);
    private static final long IDLE_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
    private static final long REST_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    /** For a file that is gone or looks cut short: an editor may be in the middle of saving it. */
    private static final long LONG_REST_NANOS = TimeUnit.MILLISECONDS.toNanos(1500);

    /** Changes are taken together, but a file that never rests holds up the others no longer than this. */
    private static final long MAX_HOLD_NANOS = TimeUnit.SECONDS.toNanos(5);

    private record Seen(ConfigFolder.Stamp stamp, ConfigFolder.Content content) {}

    /** A difference from what was last taken; {@code seen} is null for a file that is gone. */
    private record Change(@Nullable Seen seen, long restsAt) {}

    private final ConfigFolder folder;
    private final NavigableMap<String, Seen> taken = new TreeMap<>();
    private final Map<String, Change> changes = new HashMap<>();
    private List<Problem> folderProblems = List.of();
    private boolean known;

    public FolderWatch(ConfigFolder folder) {
        this.folder = folder;
    }

    /** Looks at the folder, and returns whether {@link #listing} changed. The first look takes all as it is. */
    public boolean scan(long nowNanos) {
        List<Problem> before = folderProblems;
        try {
            notice(folder.list(), nowNanos);
            folderProblems = List.of();
        } catch (IOException e) {
            changes.clear();
            folderProblems = List.of(new Problem(folder.path().toString(), "", ConfigFolder.explain(e)));
            return !folderProblems.equals(before);
        }
        boolean first = !known;
        known = true;
        return take(nowNanos, first) || first || !before.isEmpty();
    }

    public long nanosToNextScan() {
        return changes.isEmpty() ? IDLE_POLL_NANOS : REST_NANOS;
    }

    public FolderListing listing() {
        Map<ConfigId, ConfigFile> files = new HashMap<>();
        List<Problem> problems = new ArrayList<>(folderProblems);
        Map<ConfigId, String> names = new HashMap<>();
        // Backwards, so that of two spellings the one in lower case comes first.
        new TreeMap<>(taken).descendingMap().forEach((name, seen) -> {
            ConfigId id = seen.content().file().entry().id();
            String other = names.putIfAbsent(id, name);
            if (other == null) {
                files.put(id, seen.content().file());
            } else {
                problems.add(new Problem(name, "", "is not read, as " + other + " names the same thing; remove one"));
            }
        });
        return new FolderListing(files, problems, known, folderProblems.isEmpty());
    }

    private void notice(Map<String, ConfigFolder.Stamp> stamps, long now) {
        changes.keySet().removeIf(name -> !stamps.containsKey(name) && !taken.containsKey(name));
        stamps.forEach((name, stamp) -> {
            Change change = changes.get(name);
            Seen last = change == null ? taken.get(name) : change.seen();
            if (last == null || !last.stamp().equals(stamp) || last.content().failed()) {
                Seen seen = new Seen(stamp, folder.read(name));
                if (!seen.equals(last)) {
                    changes.put(
                            name, new Change(seen, now + (seen.content().looksWhole() ? REST_NANOS : LONG_REST_NANOS)));
                }
            }
        });
        for (String name : taken.keySet()) {
            Change change = changes.get(name);
            if (!stamps.containsKey(name) && (change == null || change.seen() != null)) {
                changes.put(name, new Change(null, now + LONG_REST_NANOS));
            }
        }
    }

    private boolean take(long now, boolean everything) {
        List<String> rested = new ArrayList<>();
        boolean overdue = false;
        for (Map.Entry<String, Change> change : changes.entrySet()) {
            long restedFor = now - change.getValue().restsAt();
            overdue |= restedFor >= MAX_HOLD_NANOS;
            if (everything || restedFor >= 0) {
                rested.add(change.getKey());
            }
        }
        if (rested.size() < changes.size() && !overdue) {
            return false;
        }
        for (String name : rested) {
            Seen seen = Objects.requireNonNull(changes.remove(name)).seen();
            LOG.debug(() -> name
                    + (seen == null
                            ? " is gone"
                            : " was read, and ends as " + seen.content().file().ending()));
            if (seen == null) {
                taken.remove(name);
            } else {
                taken.put(name, seen);
            }
        }
        return !rested.isEmpty();
    }
}
