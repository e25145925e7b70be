package io.backlight.itests.benchmarks.result;

import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What a process takes of the machine, as Linux counts it. */
public record ProcessUsage(double residentMib, double peakMib, int threads, double cpuSeconds) {
    public static ProcessUsage of(Child child) {
        List<String> status = Sandbox.io(() ->
                Files.readAllLines(Path.of("/proc", Long.toString(child.handle().pid()), "status")));
        return new ProcessUsage(
                field(status, "VmRSS") / 1024.0,
                field(status, "VmHWM") / 1024.0,
                (int) field(status, "Threads"),
                child.handle().info().totalCpuDuration().orElseThrow().toMillis() / 1000.0);
    }

    public static long field(List<String> status, String name) {
        return status.stream()
                .filter(line -> line.startsWith(name + ":"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .findFirst()
                .orElseThrow();
    }
}
