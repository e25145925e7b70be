package io.backlight.itests.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** One run of Jazzer on one target. The folder keeps the corpus for the next run, the log, and any finding. */
record JazzerRun(FuzzTarget target, Path folder, Path scratch) {
    private static final int MAX_MUTATED_BYTES = 4096;
    private static final Pattern EXECUTIONS = Pattern.compile("stat::number_of_executed_units: *(\\d+)");
    private static final Pattern EDGES = Pattern.compile(" cov: (\\d+)");

    record Result(boolean clean, long executions, long edges) {}

    Path log() {
        return folder.resolve("jazzer.log");
    }

    Result fuzz(int seconds) throws IOException, InterruptedException {
        Path corpus = Files.createDirectories(folder.resolve("corpus"));
        List<byte[]> seeds = target.seeds();
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(corpus.resolve("seed-" + i), seeds.get(i));
        }
        Path words = Files.write(
                folder.resolve("dictionary"),
                SeedVariants.EXTREME_NUMBERS.stream()
                        .map(number -> '"' + number + '"')
                        .toList());
        Process jazzer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:-OmitStackTraceInFastThrow",
                        "-Xmx" + Runtime.getRuntime().maxMemory(),
                        "-Dfuzz.target=" + target.name(),
                        "-Dfuzz.scratch=" + scratch,
                        "-cp",
                        System.getProperty("java.class.path"),
                        "com.code_intelligence.jazzer.Jazzer",
                        "--target_class=" + JazzerEntry.class.getName(),
                        "--instrumentation_includes=io.backlight.**:org.eclipse.paho.**:com.fasterxml.jackson.core.json.**",
                        "--custom_hook_includes=io.backlight.**",
                        "--reproducer_path=" + folder,
                        "-artifact_prefix=" + folder + "/",
                        "-dict=" + words,
                        "-max_len=" + Math.min(target.maxBytes(), MAX_MUTATED_BYTES),
                        "-timeout=" + TimeLimit.HANG_SECONDS,
                        "-max_total_time=" + seconds,
                        "-print_final_stats=1",
                        corpus.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log().toFile())
                .start();
        Thread ender = new Thread(jazzer::destroyForcibly);
        Runtime.getRuntime().addShutdownHook(ender);
        int status = jazzer.waitFor();
        Runtime.getRuntime().removeShutdownHook(ender);
        String output = Files.readString(log(), ISO_8859_1);
        long executions = last(EXECUTIONS, output);
        return new Result(status == 0 && executions > 0, executions, last(EDGES, output));
    }

    private static long last(Pattern figure, String output) {
        return figure.matcher(output)
                .results()
                .mapToLong(found -> Long.parseLong(found.group(1)))
                .reduce(0, (earlier, later) -> later);
    }
}
