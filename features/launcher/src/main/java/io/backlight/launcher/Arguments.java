package io.backlight.launcher;

import io.backlight.launcher.folder.LaunchException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The command line. It is read by hand because a parser library would add a tenth to the start-up time. */
sealed interface Arguments {
    String USAGE = """
            Usage: backlight-gateway --config DIR --data DIR [--shell]
                   backlight-gateway --check --config DIR [--data DIR]
                   backlight-gateway --plan DATE --config DIR

            Runs the gateway in the foreground until SIGTERM or Ctrl-C, which leave the panels as they are.

              --config DIR  the folder of .cfg files, which may be edited while running
              --data DIR    the folder for the journal and remembered levels; one to each gateway.
                            A bundle jar put in DIR/deploy is installed, or replaces its namesake
              --shell       add the Gogo shell on this terminal
              --check       only validate the files, changing nothing; exit 1 if any has a fault.
                            With --data, the bundles in DIR/deploy take part
              --plan DATE   only print the changes that the schedules make on that day, such as 2027-06-21
              --version     print the version
              --help        print this text

            JAVA_HOME chooses the JVM, and BACKLIGHT_JAVA_OPTS adds to or overrides the flags in lib/jvm.options.
            """;

    record Run(Path config, Path data, boolean shell) implements Arguments {}

    record Check(Path config, Optional<Path> data) implements Arguments {}

    record Plan(Check check, LocalDate date) implements Arguments {}

    record Help() implements Arguments {}

    record Version() implements Arguments {}

    static Arguments parse(List<String> words) throws LaunchException {
        Map<String, Path> folders = new HashMap<>();
        Set<String> flags = new HashSet<>();
        LocalDate plan = null;
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            int equals = word.indexOf('=');
            String option = equals < 0 ? word : word.substring(0, equals);
            if (option.equals("--config") || option.equals("--data")) {
                String folder = equals >= 0 ? word.substring(equals + 1) : rest.hasNext() ? rest.next() : "";
                if (folder.isEmpty() || folder.startsWith("--")) {
                    throw new LaunchException(option + " needs a folder after it");
                }
                if (folders.put(option, Path.of(folder).toAbsolutePath()) != null) {
                    throw new LaunchException(option + " is given twice; give it once");
                }
            } else if (option.equals("--plan")) {
                if (plan != null) {
                    throw new LaunchException(option + " is given twice; give it once");
                }
                plan = date(equals >= 0 ? word.substring(equals + 1) : rest.hasNext() ? rest.next() : "");
            } else if (Set.of("--shell", "--check", "--version", "--help", "-h").contains(word)) {
                flags.add(word);
            } else {
                throw new LaunchException("'" + word + "' is not an option");
            }
        }
        if (flags.contains("--help") || flags.contains("-h")) {
            return new Help();
        }
        if (flags.contains("--version")) {
            return new Version();
        }
        Path config = required(folders, "--config");
        Check check = new Check(config, Optional.ofNullable(folders.get("--data")));
        if (plan != null) {
            return new Plan(check, plan);
        }
        return flags.contains("--check")
                ? check
                : new Run(config, required(folders, "--data"), flags.contains("--shell"));
    }

    private static LocalDate date(String text) throws LaunchException {
        try {
            return LocalDate.parse(
                    text,
                    new DateTimeFormatterBuilder()
                            .appendValue(ChronoField.YEAR, 4)
                            .appendPattern("-M-d")
                            .toFormatter(Locale.ROOT)
                            .withResolverStyle(ResolverStyle.STRICT));
        } catch (DateTimeParseException e) {
            throw new LaunchException("--plan needs a day of the calendar, such as 2027-06-21, not '" + text + "'");
        }
    }

    private static Path required(Map<String, Path> folders, String option) throws LaunchException {
        Path folder = folders.get(option);
        if (folder == null) {
            throw new LaunchException(option + " DIR is missing");
        }
        return folder;
    }
}
