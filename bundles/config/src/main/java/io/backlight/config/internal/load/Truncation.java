package io.backlight.config.internal.load;

import io.backlight.api.Text;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import io.backlight.config.internal.file.ConfigFile;
import io.backlight.config.internal.file.FileEnding;
import io.backlight.config.internal.file.FileEnding.Kind;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * A reason to think that a file is only the first part of what was being written.
 *
 * @param expires whether the file is taken all the same once it has stayed so; otherwise someone has to confirm it
 */
record Truncation(String sign, boolean expires) {
    /** Losing this line can destroy the LEDs, and a file that a power cut truncated stays so for good. */
    private static final String CURRENT_LIMIT = "current.limit.ma";

    /** Compares a file with the version of it that was last taken, if there was one. */
    static Optional<Truncation> suspect(Optional<ConfigFile> last, ConfigFile file) {
        Map<String, String> old = last.map(each -> each.entry().values()).orElse(Map.of());
        FileEnding was = last.map(ConfigFile::ending).orElse(FileEnding.UNKNOWN);
        Map<String, String> values = file.entry().values();
        FileEnding ending = file.ending();
        if (ending.kind() == Kind.END_MARK || (last.isPresent() && values.equals(old))) {
            return Optional.empty();
        } else if (was.kind() == Kind.END_MARK) {
            return Optional.of(new Truncation("its line '# end' is gone", false));
        }
        Set<String> lost = new TreeSet<>(old.keySet());
        lost.removeAll(values.keySet());
        file.commentedOut().stream()
                .filter(comment ->
                        old.entrySet().contains(comment) && !was.echoedKeys().contains(comment.getKey()))
                .forEach(comment -> lost.remove(comment.getKey()));
        boolean tailLost = was.lastKey().isEmpty() ? !lost.isEmpty() : lost.contains(was.lastKey());
        if (ending.kind() == Kind.MID_LINE
                && ending.lastKey().equals(CURRENT_LIMIT)
                && "".equals(values.get(CURRENT_LIMIT))
                && !"".equals(old.get(CURRENT_LIMIT))) {
            return Optional.of(new Truncation("it ends before the value of " + Text.quote(CURRENT_LIMIT), false));
        } else if (lost.contains(CURRENT_LIMIT)) {
            return Optional.of(new Truncation(Text.quote(CURRENT_LIMIT) + " is gone", !tailLost));
        } else if (ending.kind() == Kind.MID_LINE) {
            boolean brokenOff = was.kind() == Kind.LINE_BREAK && isStartOf(old, file);
            // Many editors and templates never write a final line break, so its lack alone is no sign.
            boolean mayBeCut =
                    (was.kind() == Kind.LINE_BREAK || isStartOf(old, file)) && !isLastLineUnchanged(old, file);
            return brokenOff || mayBeCut || tailLost
                    ? Optional.of(new Truncation("it does not end in a line break", !brokenOff))
                    : Optional.empty();
        }
        return tailLost
                ? Optional.of(new Truncation(Text.quote(lost.iterator().next()) + " is gone from its end", true))
                : Optional.empty();
    }

    Problem toProblem(ConfigId id, Duration wait) {
        return new Problem(
                id.fileName(),
                "",
                "looks cut short, as " + sign + ", so it is not applied"
                        + (expires ? " until it has stayed so for " + wait.toSeconds() + " s" : "")
                        + "; if it is whole, add a last line '# end'");
    }

    private static boolean isLastLineUnchanged(Map<String, String> old, ConfigFile file) {
        String value = old.get(file.ending().lastKey());
        return value != null
                && value.equals(file.entry().values().get(file.ending().lastKey()));
    }

    /** Whether the file says nothing but what it said before, up to some point. */
    private static boolean isStartOf(Map<String, String> old, ConfigFile file) {
        return file.entry().values().entrySet().stream().allMatch(setting -> {
            String before = old.get(setting.getKey());
            return before != null
                    && (setting.getKey().equals(file.ending().lastKey())
                            ? before.startsWith(setting.getValue())
                            : before.equals(setting.getValue()));
        });
    }
}
