package io.backlight.config.internal.validation;

import io.backlight.api.Text;
import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.Problem;
import io.backlight.config.internal.file.ConfigFile;
import io.backlight.config.internal.file.ConfigFolder;
import io.backlight.config.internal.file.FolderListing;
import io.backlight.config.internal.file.FolderWatch;
import io.backlight.config.internal.store.StoredConfig;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** The work of {@code --check}: judges the folder as a gateway would that starts for the first time. */
public record FolderCheck(ConfigFolder folder, Supplier<ValidatorSet> rules) implements Callable<List<String>> {
    /** One line for each fault. */
    @Override
    public List<String> call() {
        FolderListing listing = listing();
        List<Problem> problems = listing.known() && listing.files().isEmpty()
                ? List.of(new Problem(folder.path().toString(), "", "holds no .cfg file; name the folder that does"))
                : problems(rules.get(), listing);
        return problems.stream()
                .map(problem -> Text.oneLine(problem.toString()))
                .toList();
    }

    /** The configurations that would come into force, which {@code --plan} goes by. */
    public Collection<ConfigEntry> accepted() {
        return ConfigDecision.ofFolder(rules.get(), StoredConfig.EMPTY, listing())
                .config()
                .inForce()
                .values();
    }

    /** The audit counts refused files as there, so that one fault makes one line. */
    private static List<Problem> problems(ValidatorSet validators, FolderListing listing) {
        ConfigDecision decision = ConfigDecision.ofFolder(validators, StoredConfig.EMPTY, listing);
        List<ConfigEntry> all =
                listing.files().values().stream().map(ConfigFile::entry).toList();
        List<Problem> problems = new ArrayList<>(decision.problems());
        decision.config().inForce().values().forEach(entry -> problems.addAll(validators.audit(entry, all)));
        return problems;
    }

    private FolderListing listing() {
        FolderWatch watch = new FolderWatch(folder);
        watch.scan(0);
        return watch.listing();
    }
}
