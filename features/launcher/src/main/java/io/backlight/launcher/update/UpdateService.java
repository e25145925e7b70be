package io.backlight.launcher.update;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;

/**
 * The supervisor as the updater bundle sees it. They share only the JDK's types, and the updater may be of a later
 * release, so these keys stay as they are. Every call is answered with the status, and none blocks.
 */
public record UpdateService(UpdateSupervisor supervisor, BundleContext context)
        implements Function<Map<String, String>, Map<String, Object>> {
    public void register() {
        context.registerService(
                Function.class.getName(), this, FrameworkUtil.asDictionary(Map.of("backlight.updates", "true")));
    }

    @Override
    public Map<String, Object> apply(Map<String, String> call) {
        UpdateTrial trial = supervisor.snapshot().trial();
        switch (call.getOrDefault("do", "")) {
            case "install" ->
                supervisor.submit(new UpdateOrder.Install(
                        terms(call), text(call, "package"), text(call, "version"), text(call, "id")));
            case "revert" -> supervisor.submit(new UpdateOrder.Revert(terms(call)));
            case "report" -> {
                if (trial != null && trial.order().terms().attempt().equals(call.get("attempt"))) {
                    trial.report(text(call, "lacking"));
                }
            }
            default -> {}
        }
        return status(supervisor.snapshot());
    }

    private Map<String, Object> status(UpdateSupervisor.Snapshot now) {
        BundleSet running =
                now.trial() == null ? now.state().current() : now.trial().set();
        List<Map<String, String>> results = Stream.concat(
                        now.state().results().stream(), Stream.ofNullable(now.refusal()))
                .map(UpdateResult::fields)
                .toList();
        Map<String, Object> status = new HashMap<>(Map.of(
                "package", running.name(),
                "version", running.version(),
                "id", running.id(),
                "set", fingerprint(running),
                "trial", now.trial() != null,
                "staging", supervisor.staging().toString(),
                "results", results));
        if (now.order() != null) {
            status.put("attempt", now.order().terms().attempt());
            status.put("note", now.order().terms().note());
        }
        return status;
    }

    /** Packages add up, so the latest does not say what runs. An update may bring other content in the same version. */
    private String fingerprint(BundleSet running) {
        CRC32 all = new CRC32();
        Stream.concat(
                        Arrays.stream(context.getBundles())
                                .map(bundle -> bundle.getSymbolicName() + " " + bundle.getVersion()),
                        running.jarDigests().values().stream())
                .sorted()
                .forEach(line -> all.update((line + "\n").getBytes(StandardCharsets.UTF_8)));
        return HexFormat.of().toHexDigits((int) all.getValue());
    }

    private static UpdateOrder.Terms terms(Map<String, String> call) {
        return new UpdateOrder.Terms(
                text(call, "attempt"), Duration.ofSeconds(Long.parseLong(text(call, "seconds"))), text(call, "note"));
    }

    private static String text(Map<String, String> call, String key) {
        return Objects.requireNonNull(call.get(key), key);
    }
}
