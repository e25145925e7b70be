package io.backlight.config.internal;

import io.backlight.api.Text;
import io.backlight.api.config.Problem;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** The work of {@code --check}: judges the folder as a gateway would that starts for the first time. */
record Check(Folder folder, Supplier<Rules> rules) implements Callable<List<String>> {
    /** One line for each fault. */
    @Override
    public List<String> call() {
        FolderWatch watch = new FolderWatch(folder);
        watch.scan(0);
        Listing listing = watch.listing();
        List<Problem> problems = listing.known() && listing.files().isEmpty()
                ? List.of(new Problem(folder.path().toString(), "", "holds no .cfg file; name the folder that does"))
                : Verdict.ofFolder(rules.get(), Ledger.EMPTY, listing).problems();
        return problems.stream()
                .map(problem -> Text.oneLine(problem.toString()))
                .toList();
    }
}
