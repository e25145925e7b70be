package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where the memory of {@link Footprint}'s two gateways goes: by kind, and classes and threads by owner. */
public final class MemoryProfile {
    private static final Pattern AREA = Pattern.compile("(?m)^- +(.+) \\(reserved=\\d+KB, committed=(\\d+)KB");
    private static final Pattern MAPPING = Pattern.compile("(?m)^\\p{XDigit}+-.* (/\\S+)\\n(?:.*\\n)+?Rss: +(\\d+)");
    private static final Pattern LOADED = Pattern.compile("(?m)] (\\S+) source: (.*)$");
    private static final Pattern JAR = Pattern.compile("/(?:backlight-|org\\.apache\\.)?([^/]+?)(?:-[\\d.]+)?\\.jar");
    private static final Pattern LIVE_BYTES = Pattern.compile("(?m)^Total +\\d+ +(\\d+)");

    private MemoryProfile() {}

    public static void measure(Mosquitto broker, Report report) {
        try (GatewayProcess gateway = Startup.primed(Rack.gateway("gw", broker, 1, 100), broker)) {
            profile("64 displays", gateway, broker, report);
        }
        try (Mosquitto secure = new Mosquitto();
                GatewayProcess gateway = Footprint.withEverything(secure)) {
            profile("With everything", gateway, secure, report);
        }
    }

    private static void profile(String name, GatewayProcess gateway, Mosquitto broker, Report report) {
        Path classLog = Sandbox.folder("profile").resolve("classes.log");
        gateway.environment(
                "BACKLIGHT_JAVA_OPTS", "-XX:NativeMemoryTracking=summary -Xlog:class+load:file=" + classLog);
        Footprint.afterLoad(gateway, broker);
        long pid = gateway.process().handle().pid();
        Path process = Path.of("/proc", Long.toString(pid));
        report.figure(name + ": threads", largestFirst(Sandbox.io(() -> threads(process)), "%.0f", 0));
        report.figure(name + ": classes", largestFirst(classes(read(classLog)), "%.0f", 0));
        report.figure(name + ": MiB", largestFirst(memory(pid, read(process.resolve("smaps"))), "%.1f", 0.5));
        Matcher live = LIVE_BYTES.matcher(jcmd(pid, "GC.class_histogram"));
        if (live.find()) {
            report.figure(name + ": live objects", text("%.1f MiB", Long.parseLong(live.group(1)) / 1048576.0));
        }
    }

    /** Mapped files as far as they are resident, and the JVM's own areas as it has committed them. */
    private static Map<String, Double> memory(long pid, String smaps) {
        Map<String, Double> mib = new TreeMap<>();
        for (Matcher file = MAPPING.matcher(smaps); file.find(); ) {
            String name = file.group(1).substring(file.group(1).lastIndexOf('/') + 1);
            mib.merge(
                    name.equals("libjvm.so") || name.endsWith(".jsa") ? name : "other files",
                    Long.parseLong(file.group(2)) / 1024.0,
                    Double::sum);
        }
        for (Matcher area = AREA.matcher(jcmd(pid, "VM.native_memory")); area.find(); ) {
            mib.put(area.group(1), Long.parseLong(area.group(2)) / 1024.0);
        }
        // The one is counted as a file, and the other is there for this profile alone.
        mib.remove("Shared class space");
        mib.remove("Native Memory Tracking");
        return mib;
    }

    private static Map<String, Double> classes(String log) {
        Map<String, Double> counts = new TreeMap<>();
        for (Matcher loaded = LOADED.matcher(log); loaded.find(); ) {
            counts.merge(origin(loaded.group(1), loaded.group(2)), 1.0, Double::sum);
        }
        return counts;
    }

    private static String origin(String className, String source) {
        Matcher jar = JAR.matcher(source);
        if (jar.find()) {
            return jar.group(1);
        }
        if (source.startsWith("shared")) {
            return "JDK's archive";
        }
        if (source.startsWith("jrt:")) {
            return source.endsWith("java.xml") ? "JDK's XML" : "JDK";
        }
        return className.contains("$$Lambda") ? "lambdas" : "method handles";
    }

    /** Ours are told apart by their job. Linux keeps 15 characters of a name. */
    private static Map<String, Double> threads(Path process) throws IOException {
        try (Stream<Path> tasks = Files.list(process.resolve("task"))) {
            return tasks.map(task -> read(task.resolve("comm")).strip())
                    .map(name ->
                            name.startsWith("backlight-") ? name : name.matches("(Felix|CM |SCR ).*") ? "Felix" : "JVM")
                    .collect(Collectors.toMap(name -> name, name -> 1.0, Double::sum, TreeMap::new));
        }
    }

    private static String largestFirst(Map<String, Double> amounts, String format, double least) {
        double total =
                amounts.values().stream().mapToDouble(Double::doubleValue).sum();
        return text(format + ": ", total)
                + amounts.entrySet().stream()
                        .filter(entry -> entry.getValue() >= least)
                        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                        .map(entry -> entry.getKey() + " " + text(format, entry.getValue()))
                        .collect(Collectors.joining(", "));
    }

    private static String jcmd(long pid, String command) {
        return Child.run(
                        Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(), Long.toString(pid), command)
                .output();
    }

    private static String read(Path file) {
        return Sandbox.io(() -> Files.readString(file));
    }
}
