package io.backlight.config.internal.load;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.config.internal.file.FolderListing;
import io.backlight.config.internal.store.StoredConfig;
import io.backlight.config.internal.validation.ConfigDecision;
import io.backlight.support.log.Log;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Takes an edit that was made in Config Admin, as from Karaf's shell, for a change like a remote one: it is validated,
 * and lasts until its file is edited. One that is refused is written over.
 */
final class ContainerEdits {
    private static final Log LOG = Log.of(ContainerEdits.class);

    private final ConfigTarget target;
    private final Set<ConfigId> undecided = new HashSet<>();

    ContainerEdits(ConfigTarget target) {
        this.target = target;
    }

    /**
     * The folder's decision with the edits added.
     *
     * @param before what was in force until now: an edit that equals it has been taken up already
     * @param calm false while bundles come and go, when an edit may be refused only for want of its validator
     */
    ConfigDecision takeUp(ConfigDecision folder, StoredConfig before, FolderListing listing, boolean calm) {
        StoredConfig config = folder.config();
        List<Problem> problems = new ArrayList<>(folder.problems());
        undecided.clear();
        try {
            for (ConfigEntry edit : target.edits()) {
                boolean exists =
                        config.inForce().containsKey(edit.id()) || folder.held().contains(edit.id());
                if (!exists || edit.equals(before.inForce().get(edit.id()))) {
                    continue;
                }
                ConfigDecision change =
                        ConfigDecision.ofChange(target.rules(), config, listing, List.of(edit), Set.of());
                if (change.problems().isEmpty()) {
                    config = change.config();
                    LOG.info(edit.id() + " was edited in the container, and stays so until its file is edited");
                } else if (calm) {
                    change.problems().forEach(problem -> LOG.warn("An edit in the container is undone: " + problem));
                } else {
                    undecided.add(edit.id());
                    problems.addAll(change.problems());
                }
            }
        } catch (IOException e) {
            undecided.addAll(config.inForce().keySet());
            problems.add(new Problem("Config Admin", "", "cannot be read (" + e + "); check its disk"));
        }
        return new ConfigDecision(config, folder.held(), problems);
    }

    /** These configurations, and those whose edits may not be written over yet. */
    Set<ConfigId> toLeave(Set<ConfigId> held) {
        Set<ConfigId> all = new HashSet<>(held);
        all.addAll(undecided);
        return all;
    }
}
