package io.backlight.itests.benchmarks.result;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The results, as a Markdown table under a line about the machine. */
public final class Report {
    private final PrintStream out;

    public Report(PrintStream out) throws IOException {
        this.out = out;
        String processor = Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(System.getProperty("os.arch"));
        out.printf(
                "%s, %d cores, Java %s%n%n| Measure | Result | Target | Met |%n|---|---|---|---|%n",
                processor, Runtime.getRuntime().availableProcessors(), Runtime.version());
    }

    public void target(String measure, String result, String target, boolean met) {
        out.println("| " + String.join(" | ", measure, result, target, met ? "yes" : "**no**") + " |");
    }

    public void figure(String measure, String result) {
        out.println("| " + measure + " | " + result + " | | |");
    }

    @SuppressWarnings("AnnotateFormatMethod") // Its annotation is not on the class path.
    public static String text(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
