package io.backlight.config.internal.validation;

import io.backlight.api.Text;
import io.backlight.api.config.Problem;
import io.backlight.config.internal.file.ConfigFolder;
import io.backlight.config.internal.file.FolderListing;
import io.backlight.config.internal.file.FolderWatch;
import io.backlight.config.internal.store.StoredConfig;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** The work of {@code --check}: judges the folder as a gateway would that starts for the first time. */
public record FolderCheck(ConfigFolder folder, Supplier<ValidatorSet> rules) implements Callable<List<String>> {
    /** One line for each fault. */
    @Override
    public List<String> call() {
        FolderWatch watch = new FolderWatch(folder);
        watch.scan(0);
        FolderListing listing = watch.listing();
        List<Problem> problems = listing.known() && listing.files().isEmpty()
                ? List.of(new Problem(folder.path().toString(), "", "holds no .cfg file; name the folder that does"))
                : ConfigDecision.ofFolder(rules.get(), StoredConfig.EMPTY, listing)
                        .problems();
        return problems.stream()
                .map(problem -> Text.oneLine(problem.toString()))
                .toList();
    }
}
