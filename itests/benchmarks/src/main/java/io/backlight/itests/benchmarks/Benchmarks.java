package io.backlight.itests.benchmarks;

import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.benchmarks.scenario.Burst;
import io.backlight.itests.benchmarks.scenario.Drain;
import io.backlight.itests.benchmarks.scenario.FaultDelay;
import io.backlight.itests.benchmarks.scenario.FleetScale;
import io.backlight.itests.benchmarks.scenario.Footprint;
import io.backlight.itests.benchmarks.scenario.GroupCommand;
import io.backlight.itests.benchmarks.scenario.Idle;
import io.backlight.itests.benchmarks.scenario.JournalCost;
import io.backlight.itests.benchmarks.scenario.Latency;
import io.backlight.itests.benchmarks.scenario.MemoryProfile;
import io.backlight.itests.benchmarks.scenario.Scale;
import io.backlight.itests.benchmarks.scenario.Startup;
import io.backlight.itests.benchmarks.scenario.Transfers;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Runs the benchmarks that are named, or all, and prints a table. The processes' logs go to a file. */
public final class Benchmarks {
    private static final Path LOG = Path.of("target", "benchmarks.log");

    /** One measurement, on a broker of its own. */
    @FunctionalInterface
    private interface Benchmark {
        void run(Mosquitto broker, Report report);
    }

    private Benchmarks() {}

    public static void main(String[] arguments) throws IOException {
        Map<String, Benchmark> all = new LinkedHashMap<>();
        all.put("latency", Latency::measure);
        all.put("transfers", Transfers::measure);
        all.put("fault", FaultDelay::measure);
        all.put("group", GroupCommand::measure);
        all.put("burst", Burst::measure);
        all.put("journal", (broker, report) -> JournalCost.measure(report));
        all.put("drain", Drain::measure);
        all.put("memory", Footprint::measure);
        all.put("profile", MemoryProfile::measure);
        all.put("start", Startup::measure);
        all.put("idle", Idle::measure);
        all.put("scale", Scale::measure);
        all.put("fleet", FleetScale::measure);
        List<String> names = arguments.length == 0 ? List.copyOf(all.keySet()) : List.of(arguments);
        if (!all.keySet().containsAll(names)) {
            System.err.println("Unknown benchmark in " + names + "; there are " + all.keySet());
            System.exit(2);
        }
        Report report = new Report(System.out);
        System.setOut(new PrintStream(Files.newOutputStream(LOG), true, StandardCharsets.UTF_8));
        int status = 0;
        for (String name : names) {
            try (Mosquitto broker = Mosquitto.started()) {
                Objects.requireNonNull(all.get(name)).run(broker, report);
            } catch (RuntimeException | AssertionError e) {
                System.err.println(name + " broke off: " + e + "; see " + LOG.toAbsolutePath());
                e.printStackTrace(System.out);
                status = 1;
            }
        }
        System.exit(status);
    }
}
