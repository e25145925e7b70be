package io.backlight.itests.benchmarks.hub;

import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.harness.server.PostgreSql;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Runs the parts that the arguments name, or all. */
public final class HubBenchmarks {
    private static final List<String> PARTS = List.of("fleet", "large", "postgresql", "pair");

    private HubBenchmarks() {}

    public static void main(String[] arguments) throws IOException {
        List<String> parts = arguments.length == 0 ? PARTS : List.of(arguments);
        if (!PARTS.containsAll(parts)) {
            System.err.println("run-hub: the parts are " + String.join(", ", PARTS));
            System.exit(2);
        }
        Report report = new Report(System.out);
        // The harness copies the logs of all processes there.
        System.setOut(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
        if (parts.contains("fleet")) {
            SingleHubBenchmark.run(report, "SQLite", "fleet.db", 2500, 1_000_000);
        }
        if (parts.contains("large")) {
            SingleHubBenchmark.run(report, "SQLite", "fleet.db", 25_000, 0);
        }
        if (parts.contains("postgresql")) {
            try (PostgreSql server = new PostgreSql(15)) {
                SingleHubBenchmark.run(report, "PostgreSQL 15", server.newDatabase(), 2500, 1_000_000);
            }
        }
        if (parts.contains("pair")) {
            HubPairBenchmark.run(report);
        }
        System.exit(0);
    }
}
