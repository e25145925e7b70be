package io.backlight.config.internal.file;

import io.backlight.api.config.ConfigEntry;
import io.backlight.api.config.ConfigId;
import io.backlight.api.config.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads {@code key = value} lines. There are no escapes, variables or continued lines, so a value arrives as typed. No
 * message quotes a line, since it may hold a password.
 */
final class CfgParser {
    private static final int MAX_PROBLEMS = 10;
    private static final String BLANK = "[\\h\\x0B\\f\\x1A\\uFEFF\\u200B]";
    private static final Pattern LINE_END = Pattern.compile("(?<!\r)\r*+\n|\r");
    private static final Pattern NOTHING = Pattern.compile(BLANK + "*+(?:(?:[#;!]|//).*)?", Pattern.DOTALL);
    private static final Pattern SETTING = Pattern.compile(
            BLANK + "*+([\"']?)([\\w.-]{1,64})\\1" + BLANK + "*+[=:]" + BLANK + "*+(.*)", Pattern.DOTALL);
    private static final Pattern COMMENTED =
            Pattern.compile("(\"[^\"]*+\"|'[^']*+'|(?![\"']).*?)(?:^|\\h)#(?:\\h.*)?", Pattern.DOTALL);
    private static final Pattern QUOTED_THEN_COMMENTED =
            Pattern.compile("(\"[^\"]*+\"|'[^']*+')\\h++#.*", Pattern.DOTALL);
    private static final Pattern COMMENT_SIGN = Pattern.compile("^" + BLANK + "*+[#;!/]++");
    private static final Pattern END_MARK = Pattern.compile("\\h*+#\\h*+end\\h*+", Pattern.CASE_INSENSITIVE);
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\t]]");

    private final String fileName;
    private final Map<String, String> values = new HashMap<>();
    private final Map<String, Integer> lineOfKey = new HashMap<>();
    private final List<Problem> problems = new ArrayList<>();

    private final Set<Map.Entry<String, String>> commentedOut = new HashSet<>();
    private String lastKey = "";

    private CfgParser(String fileName) {
        this.fileName = fileName;
    }

    static ConfigFile parse(ConfigId id, String fileName, String text) {
        CfgParser parser = new CfgParser(fileName);
        String[] lines = LINE_END.split(text, -1);
        for (int i = 0; i < lines.length && parser.problems.size() < MAX_PROBLEMS; i++) {
            if (!NOTHING.matcher(lines[i]).matches()) {
                parser.read(lines[i], i + 1);
            } else {
                parser.readComment(lines[i]);
            }
        }
        return new ConfigFile(
                new ConfigEntry(id, parser.values),
                List.copyOf(parser.problems),
                new FileEnding(parser.lastKey, ending(lines), parser.echoedKeys()),
                Set.copyOf(parser.commentedOut));
    }

    /** The last of the lines is what follows the last line break. */
    private static FileEnding.Kind ending(String[] lines) {
        int last = lines.length - 1;
        if (last == 0 || !NOTHING.matcher(lines[last]).matches()) {
            return FileEnding.Kind.MID_LINE;
        }
        while (last > 0 && lines[last].isBlank()) {
            last--;
        }
        return END_MARK.matcher(lines[last]).matches() ? FileEnding.Kind.END_MARK : FileEnding.Kind.LINE_BREAK;
    }

    private Set<String> echoedKeys() {
        return values.entrySet().stream()
                .filter(commentedOut::contains)
                .map(Map.Entry::getKey)
                .collect(Collectors.toUnmodifiableSet());
    }

    private void readComment(String line) {
        Matcher setting = SETTING.matcher(COMMENT_SIGN.matcher(line).replaceFirst(""));
        if (setting.matches()) {
            String key = setting.group(2).toLowerCase(Locale.ROOT);
            commentedOut.add(
                    Map.entry(key, withoutComment(key, setting.group(3)).strip()));
        }
    }

    private void read(String line, int number) {
        Matcher setting = SETTING.matcher(line);
        if (!setting.matches()) {
            refuse("", "line " + number + " is no setting; write 'key = value', or start a comment with '#'");
            return;
        }
        String key = setting.group(2).toLowerCase(Locale.ROOT);
        String value = withoutComment(key, setting.group(3)).strip();
        String earlier = values.putIfAbsent(key, value);
        lineOfKey.putIfAbsent(key, number);
        lastKey = key;
        if (value.indexOf('\uFFFD') >= 0) {
            refuse(key, "line " + number + " is neither UTF-8 nor UTF-16; save the file as UTF-8");
        } else if (CONTROL.matcher(value).find()) {
            refuse(key, "line " + number + " holds a control character; type the line again");
        } else if (earlier != null && !earlier.equals(value)) {
            refuse(
                    key,
                    "has one value in line " + lineOfKey.get(key) + " and another in line " + number + "; keep one");
        }
    }

    /** A {@code #} with space on both sides starts a comment, but not within quotes or a bare secret. */
    private static String withoutComment(String key, String value) {
        Matcher quoted = QUOTED_THEN_COMMENTED.matcher(value);
        if (quoted.matches()) {
            return quoted.group(1);
        }
        Matcher commented = COMMENTED.matcher(value);
        return !ConfigEntry.isSecret(key) && commented.matches() ? commented.group(1) : value;
    }

    private void refuse(String key, String message) {
        problems.add(new Problem(fileName, key, message));
    }
}
