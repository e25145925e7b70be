package io.backlight.config.internal.validation;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.config.internal.file.ConfigFile;
import io.backlight.config.internal.file.FolderListing;
import io.backlight.config.internal.store.StoredConfig;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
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
        ChangeReview review = ChangeReview.of(rules, before.inForce(), wanted);
        refusals.putAll(review.refusals());

        Map<ConfigId, Optional<ConfigEntry>> overridden = new HashMap<>(before.overridden());
        overridden.keySet().removeIf(id -> ruledByFile.contains(id) && !refusals.containsKey(id));
        Set<Problem> problems = new LinkedHashSet<>(listing.problems());
        refusals.values().forEach(problems::addAll);
        review.inForce().keySet().forEach(id -> problems.addAll(rules.unknownKind(id)));
        problems.addAll(review.missingBuses());
        return new ConfigDecision(
                new StoredConfig(review.inForce(), overridden), refusals.keySet(), List.copyOf(problems));
    }

    /** Judges a remote change. If there is any problem, none of it is to apply. */
    public static ConfigDecision ofChange(
            ValidatorSet rules,
            StoredConfig before,
            FolderListing listing,
            Collection<ConfigEntry> put,
            Set<ConfigId> delete) {
        Map<ConfigId, ConfigEntry> wanted = new HashMap<>(before.inForce());
        wanted.keySet().removeAll(delete);
        put.forEach(entry -> wanted.put(entry.id(), entry));
        ChangeReview review = ChangeReview.of(rules, before.inForce(), wanted);
        List<Problem> problems = new ArrayList<>();
        review.refusals().values().forEach(problems::addAll);
        if (problems.isEmpty()) {
            problems.addAll(review.newlyMissingBuses());
        }
        if (!listing.known()) {
            problems.addAll(listing.problems());
        }

        Map<ConfigId, Optional<ConfigEntry>> overridden = new HashMap<>(before.overridden());
        Stream.concat(put.stream().map(ConfigEntry::id), delete.stream()).forEach(id -> {
            if (said(listing, id).equals(Optional.ofNullable(wanted.get(id)))) {
                overridden.remove(id);
            } else {
                overridden.put(id, said(listing, id));
            }
        });
        return new ConfigDecision(new StoredConfig(review.inForce(), overridden), Set.of(), problems);
    }

    private static Optional<ConfigEntry> said(FolderListing listing, ConfigId id) {
        return Optional.ofNullable(listing.files().get(id)).map(ConfigFile::entry);
    }
}
