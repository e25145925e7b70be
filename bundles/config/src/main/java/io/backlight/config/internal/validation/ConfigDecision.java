package io.backlight.config.internal.validation;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.config.internal.file.ConfigFile;
import io.backlight.config.internal.file.FolderListing;
import io.backlight.config.internal.store.StoredConfig;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What follows from the folder, or from a remote change. Of a file and a remote change, the later one wins.
 *
 * @param held the configurations that stay as they were because their files cannot be used
 */
public record ConfigDecision(StoredConfig config, Set<ConfigId> held, List<Problem> problems) {
    public static ConfigDecision ofFolder(ValidatorSet rules, StoredConfig before, FolderListing listing) {
        Map<ConfigId, ConfigEntry> wanted = new HashMap<>(before.inForce());
        Map<ConfigId, List<Problem>> refusals = new TreeMap<>();
        Set<ConfigId> ruledByFile = new HashSet<>(listing.files().keySet());
        if (listing.known()) {
            ruledByFile.addAll(before.inForce().keySet());
            ruledByFile.addAll(before.overridden().keySet());
        }
        ruledByFile.removeIf(id -> said(listing, id).equals(before.overridden().get(id)));
        for (ConfigId id : ruledByFile) {
            ConfigFile file = listing.files().get(id);
            if (file == null) {
                wanted.remove(id);
            } else if (file.problems().isEmpty()) {
                wanted.put(id, file.entry());
            } else {
                refusals.put(id, file.problems());
            }
        }
        // The one case in which a newcomer displaces what runs.
        RealBusNames.takenBy(wanted.values(), entries(listing), rules).forEach((id, problem) -> {
            wanted.remove(id);
            refusals.put(id, List.of(problem));
        });
        ChangeReview review = ChangeReview.of(rules, before.inForce(), wanted);
        refusals.putAll(review.refusals());

        Map<ConfigId, Optional<ConfigEntry>> overridden = new HashMap<>(before.overridden());
        overridden.keySet().removeIf(id -> ruledByFile.contains(id) && !refusals.containsKey(id));
        Set<Problem> problems = new LinkedHashSet<>(listing.problems());
        refusals.values().forEach(problems::addAll);
        review.inForce().keySet().forEach(id -> problems.addAll(rules.unknownKind(id)));
        problems.addAll(review.missingBuses());
        return new ConfigDecision(
                new StoredConfig(review.inForce(), overridden, before.endings()).withEndingsOf(listing.files()),
                refusals.keySet(),
                List.copyOf(problems));
    }

    /** Judges a remote change. If there is any problem, none of it is to apply. */
    public static ConfigDecision ofChange(
            ValidatorSet rules,
            StoredConfig before,
            FolderListing listing,
            Collection<ConfigEntry> put,
            Set<ConfigId> delete) {
        Map<ConfigId, ConfigEntry> kept = new HashMap<>(before.inForce());
        kept.keySet().removeAll(delete);
        Set<Problem> problems =
                new LinkedHashSet<>(ConfigLimits.excess(rules, kept, put).values());
        if (!problems.isEmpty()) {
            return new ConfigDecision(before, Set.of(), List.copyOf(problems));
        }
        ConfigDecision unjudged = ofRestore(rules, before, listing, put, delete);
        problems.addAll(unjudged.problems());
        ChangeReview review =
                ChangeReview.of(rules, before.inForce(), unjudged.config().inForce());
        review.refusals().values().forEach(problems::addAll);
        if (problems.isEmpty()) {
            problems.addAll(review.newlyMissingBuses());
        }
        if (!listing.known()) {
            problems.addAll(listing.problems());
        }
        return new ConfigDecision(unjudged.config(), Set.of(), List.copyOf(problems));
    }

    /** The way back to what ran before. Its only possible problem is a simulated bus whose name a real one has now. */
    public static ConfigDecision ofRestore(
            ValidatorSet rules,
            StoredConfig before,
            FolderListing listing,
            Collection<ConfigEntry> put,
            Set<ConfigId> delete) {
        NavigableMap<ConfigId, ConfigEntry> wanted = new TreeMap<>(before.inForce());
        wanted.keySet().removeAll(delete);
        put.forEach(entry -> wanted.put(entry.id(), entry));
        Map<ConfigId, Optional<ConfigEntry>> overridden = new HashMap<>(before.overridden());
        Stream.concat(put.stream().map(ConfigEntry::id), delete.stream()).forEach(id -> {
            Optional<ConfigEntry> said = listing.known() ? said(listing, id) : before.lastSaid(id);
            if (said.equals(Optional.ofNullable(wanted.get(id)))) {
                overridden.remove(id);
            } else {
                overridden.put(id, said);
            }
        });
        Stream<ConfigEntry> claimants = Stream.concat(before.inForce().values().stream(), entries(listing));
        return new ConfigDecision(
                new StoredConfig(wanted, overridden, before.endings()),
                Set.of(),
                List.copyOf(
                        RealBusNames.takenBy(wanted.values(), claimants, rules).values()));
    }

    private static Stream<ConfigEntry> entries(FolderListing listing) {
        return listing.files().values().stream().map(ConfigFile::entry);
    }

    private static Optional<ConfigEntry> said(FolderListing listing, ConfigId id) {
        return Optional.ofNullable(listing.files().get(id)).map(ConfigFile::entry);
    }
}
