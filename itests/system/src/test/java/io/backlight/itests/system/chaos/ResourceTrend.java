package io.backlight.itests.system.chaos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import io.backlight.itests.harness.Checkout;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Measures the one process that lives through the rounds after the last restart.
 *
 * <p>The samples fall into four quarters, of which the first is for warming up. The median of the last is held against
 * that of the second, so a leak shows and a busy moment does not.
 */
final class ResourceTrend {
    private static final int SAMPLES_PER_QUARTER = 5;
    private static final int SAMPLES = 4 * SAMPLES_PER_QUARTER;
    private static final int MIN_ROUNDS_PER_SAMPLE = 10;

    private enum Resource {
        THREADS("threads", 2),
        DESCRIPTORS("descriptors", 2),
        RESIDENT("resident KiB", 6 << 10),
        // The classes of a replaced bundle may linger for a minute or more, so these two swing.
        LIVE_HEAP("live heap KiB", 1 << 10),
        METASPACE("metaspace KiB", 3 << 10),
        COMPILED_CODE("compiled code KiB", 3 << 10);

        final String label;
        final long allowedGrowth;

        Resource(String label, long allowedGrowth) {
            this.label = label;
            this.allowedGrowth = allowedGrowth;
        }
    }

    private final Path questions = Sandbox.folder("jcmd").resolve("questions");
    private final int lastRound;
    private final int lifeRounds;
    private final int roundsPerSample;
    private final Map<Resource, List<Long>> samples = new EnumMap<>(Resource.class);
    private final Set<Long> pids = new HashSet<>();

    ResourceTrend(int lastRestartRound, int lastRound) {
        this.lastRound = lastRound;
        lifeRounds = lastRound - lastRestartRound;
        roundsPerSample = Math.max(MIN_ROUNDS_PER_SAMPLE, lifeRounds / SAMPLES);
    }

    void sampleIfDue(int round, Child gateway) {
        int left = lastRound - round;
        if (left % roundsPerSample == 0 && left < Math.min(lifeRounds, SAMPLES * roundsPerSample)) {
            long pid = gateway.handle().pid();
            pids.add(pid);
            Path process = Path.of("/proc", Long.toString(pid));
            String status = Sandbox.io(() -> Files.readString(process.resolve("status")));
            add(Resource.THREADS, number(status, "Threads:\\s+(\\d+)"));
            add(Resource.DESCRIPTORS, process.resolve("fd").toFile().list().length);
            add(Resource.RESIDENT, number(status, "VmRSS:\\s+(\\d+)"));
            String memory = Sandbox.io(() -> askTheJvm(pid, round));
            add(Resource.LIVE_HEAP, number(memory, "Total\\s+\\d+\\s+(\\d+)") >> 10);
            add(Resource.METASPACE, number(memory, "Metaspace\\s+used (\\d+)K"));
            add(Resource.COMPILED_CODE, number(memory, "CodeCache: size=\\S+ used=(\\d+)Kb"));
        }
    }

    List<String> describe() {
        List<String> lines = new ArrayList<>();
        lines.add("one process through the last " + Math.max(0, lifeRounds) + " rounds, sampled every "
                + roundsPerSample + (isLongEnough() ? "" : "; too few to judge a trend"));
        samples.forEach((resource, values) -> lines.add(resource.label + ": "
                + (isLongEnough() ? early(values) + " early, " + late(values) + " late, of " : "") + values));
        return lines;
    }

    void assertFlat() {
        assertThat(pids).as("the measured processes").hasSizeLessThan(2);
        if (isLongEnough()) {
            assertSoftly(softly -> samples.forEach((resource, values) -> softly.assertThat(late(values) - early(values))
                    .as("the growth in %s, of %s", resource.label, values)
                    .isLessThanOrEqualTo(resource.allowedGrowth)));
        }
    }

    private boolean isLongEnough() {
        return lifeRounds >= SAMPLES * MIN_ROUNDS_PER_SAMPLE;
    }

    private static long early(List<Long> values) {
        return sortedQuarter(values, 1).get(SAMPLES_PER_QUARTER / 2);
    }

    private static long late(List<Long> values) {
        return sortedQuarter(values, 3).get(SAMPLES_PER_QUARTER / 2);
    }

    private static List<Long> sortedQuarter(List<Long> values, int quarter) {
        return values.subList(quarter * SAMPLES_PER_QUARTER, (quarter + 1) * SAMPLES_PER_QUARTER).stream()
                .sorted()
                .toList();
    }

    private void add(Resource resource, long value) {
        samples.computeIfAbsent(resource, first -> new ArrayList<>()).add(value);
    }

    /** The histogram follows a full collection. It is kept, as it shows what has grown. */
    private String askTheJvm(long pid, int round) throws IOException {
        Path file = Files.createDirectories(Path.of("target", "chaos")).resolve("heap-" + pid + "-" + round + ".txt");
        String jcmd = Path.of(Checkout.java()).resolveSibling("jcmd").toString();
        Sandbox.write(questions, "GC.class_histogram", "GC.heap_info", "Compiler.codecache");
        Child.run(
                new ProcessBuilder(jcmd, Long.toString(pid), "-f", questions.toString()).redirectOutput(file.toFile()));
        return Files.readString(file);
    }

    private static long number(String text, String pattern) {
        Matcher found = Pattern.compile(pattern).matcher(text);
        assertThat(found.find()).as("%s in %s", pattern, text).isTrue();
        return Long.parseLong(found.group(1));
    }
}
