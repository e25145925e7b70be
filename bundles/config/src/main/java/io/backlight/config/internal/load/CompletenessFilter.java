package io.backlight.config.internal.load;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.config.internal.file.ConfigFile;
import io.backlight.config.internal.file.FolderListing;
import io.backlight.config.internal.store.StoredConfig;
import io.backlight.config.internal.validation.ValidatorSet;
import io.backlight.support.log.Log;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * Stands between the folder and those who judge it. For a file that is missing or looks cut short, it passes on what
 * that file last said, until the file is mended or has stayed so for long enough to be meant. Not thread-safe.
 */
final class CompletenessFilter {
    private static final Log LOG = Log.of(CompletenessFilter.class);

    private record Held(ConfigFile file, long dueAt) {}

    private Map<ConfigId, Held> cut = Map.of();
    private final Map<ConfigId, Long> missingDueAt = new HashMap<>();

    /** What the folder said when nothing was missing. A rival that was there already then is no renamed file. */
    private Map<ConfigId, ConfigFile> lastComplete = Map.of();

    private boolean begun;

    FolderListing apply(FolderListing found, StoredConfig stored, ValidatorSet validators, Duration wait, long now) {
        if (!found.known()) {
            return found;
        }
        Map<ConfigId, ConfigFile> files = new TreeMap<>(found.files());
        List<Problem> problems = new ArrayList<>(found.problems());
        // At the very first start there is nothing to protect, and nothing else to run.
        long dueAt = !begun && stored.inForce().isEmpty() ? now : now + wait.toNanos();
        begun = true;

        Map<ConfigId, Held> stillCut = new HashMap<>();
        for (ConfigFile file : List.copyOf(files.values())) {
            ConfigId id = file.entry().id();
            Optional<ConfigFile> last = stored.lastTaken(id);
            Truncation.suspect(last, file).ifPresent(suspicion -> {
                Held held = cut.get(id);
                held = held != null && held.file().equals(file) ? held : new Held(file, dueAt);
                stillCut.put(id, held);
                if (!suspicion.expires() || held.dueAt() - now > 0) {
                    files.compute(id, (same, unused) -> last.orElse(null));
                    List<Problem> faults =
                            file.problems().isEmpty() ? validators.validate(file.entry(), List.of()) : file.problems();
                    problems.addAll(faults.isEmpty() ? List.of(suspicion.toProblem(id, wait)) : faults);
                }
            });
        }
        cut = stillCut;

        Map<ConfigId, ConfigFile> missing = stored.lastTaken();
        missing.keySet().removeAll(found.files().keySet());
        if (found.readable() && found.files().isEmpty() && !missing.isEmpty()) {
            problems.add(
                    new Problem(
                            "The configuration folder",
                            "",
                            "holds no .cfg file, so the last settings stay; put the files back, or any one to delete the rest"));
        }
        followMissing(found, missing.keySet(), wait, now);
        missing.keySet().removeIf(id -> missingDueAt.getOrDefault(id, now + 1) - now <= 0);
        if (!missing.isEmpty()) {
            replaced(missing.values(), files.values(), stored, validators).forEach(missing::remove);
        }
        files.putAll(missing);
        return new FolderListing(files, problems, true, found.readable());
    }

    /** How long until the next wait ends. */
    OptionalLong nanosToNextDue(long now) {
        return LongStream.concat(
                        cut.values().stream().mapToLong(Held::dueAt),
                        missingDueAt.values().stream().mapToLong(Long::longValue))
                .map(dueAt -> dueAt - now)
                .filter(left -> left > 0)
                .min();
    }

    /** No time counts while the whole folder is away, and it starts again for as long as files keep coming back. */
    private void followMissing(FolderListing found, Set<ConfigId> missing, Duration wait, long now) {
        boolean folderAway = !found.readable() || found.files().isEmpty();
        if (folderAway || missingDueAt.keySet().stream().anyMatch(found.files()::containsKey)) {
            missingDueAt.clear();
        }
        missingDueAt.keySet().retainAll(missing);
        if (missing.isEmpty()) {
            lastComplete = found.files();
        } else if (!folderAway && !missingDueAt.keySet().containsAll(missing)) {
            missing.forEach(id -> missingDueAt.putIfAbsent(id, now + wait.toNanos()));
            LOG.info(missing.iterator().next().fileName()
                    + (missing.size() > 1 ? " and " + (missing.size() - 1) + " more are" : " is")
                    + " missing, and will count as deleted after " + wait.toSeconds() + " s");
        }
    }

    /** The missing files whose chip, device or broker a new or edited file asks for, as after a renaming. */
    private Set<ConfigId> replaced(
            Collection<ConfigFile> missing,
            Collection<ConfigFile> present,
            StoredConfig stored,
            ValidatorSet validators) {
        List<ConfigEntry> absent = missing.stream()
                .map(file -> stored.inForce().get(file.entry().id()))
                .filter(entry -> entry != null)
                .toList();
        return present.stream()
                .filter(file -> file.problems().isEmpty()
                        && !file.equals(lastComplete.get(file.entry().id())))
                .map(ConfigFile::entry)
                .filter(entry -> !stored.lastSaid(entry.id()).equals(Optional.of(entry))
                        && validators.validate(entry, List.of()).isEmpty())
                .flatMap(entry -> validators.rivals(entry, absent).stream())
                .collect(Collectors.toSet());
    }
}
