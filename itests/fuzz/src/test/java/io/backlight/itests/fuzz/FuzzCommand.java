package io.backlight.itests.fuzz;

import io.backlight.api.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.logging.LogManager;

/** {@code itests/fuzz/run}: ends with 0 if nothing was found, 1 after a finding, and 2 for wrong arguments. */
public final class FuzzCommand {
    private static final int USUAL_SECONDS = 60;

    private final Path folder = Path.of(System.getProperty("fuzz.folder")).toAbsolutePath();
    private final Path scratch;

    private FuzzCommand(Path scratch) {
        this.scratch = scratch;
    }

    public static void main(String[] arguments) throws Exception {
        LogManager.getLogManager().reset();
        Path scratch = Files.createTempDirectory("backlight-fuzz");
        int status;
        try {
            status = new FuzzCommand(scratch).run(new ArrayList<>(List.of(arguments)));
        } finally {
            StoredFiles.empty(scratch);
            Files.delete(scratch);
        }
        System.exit(status);
    }

    private int run(List<String> names) throws Exception {
        List<FuzzTarget> all = TargetSet.all(scratch);
        List<String> known = all.stream().map(FuzzTarget::name).toList();
        String seconds = takeOption(names, "--seconds").orElse(String.valueOf(USUAL_SECONDS));
        Optional<String> replay = takeOption(names, "--replay");
        if (!known.containsAll(names) || !seconds.matches("\\d{1,7}") || (replay.isPresent() && names.size() != 1)) {
            System.err.println("Usage: run [target...] [--seconds N], or run target --replay FILE. The targets: "
                    + String.join(" ", known));
            return 2;
        }
        List<FuzzTarget> chosen = all.stream()
                .filter(target -> names.isEmpty() || names.contains(target.name()))
                .toList();
        if (replay.isPresent()) {
            if (!Files.isRegularFile(Path.of(replay.get()))) {
                System.err.println("There is no file " + Text.quote(replay.get()));
                return 2;
            }
            Optional<String> refusal = TimeLimit.USUAL.check(chosen.get(0), Files.readAllBytes(Path.of(replay.get())));
            System.out.println(refusal.map(cause -> "Refused: " + cause).orElse("Accepted"));
            return 0;
        }
        int findings = 0;
        for (FuzzTarget target : chosen) {
            System.out.printf("%-20s", target.name());
            try {
                findings += triesVariants(target) && fuzzes(target, Integer.parseInt(seconds)) ? 0 : 1;
            } catch (TimeoutException stillRunning) {
                System.out.println("The other targets are left out, as that input still runs");
                return 1;
            }
        }
        System.out.println(chosen.size() + " targets, " + findings + " with a finding");
        return findings == 0 ? 0 : 1;
    }

    private static Optional<String> takeOption(List<String> arguments, String name) {
        int at = arguments.indexOf(name);
        if (at < 0 || at == arguments.size() - 1) {
            return Optional.empty();
        }
        arguments.remove(at);
        return Optional.of(arguments.remove(at));
    }

    private boolean triesVariants(FuzzTarget target) throws IOException, InterruptedException, TimeoutException {
        int count = 0;
        for (byte[] seed : target.seeds()) {
            for (var variants = SeedVariants.of(seed, target.maxBytes()).iterator(); variants.hasNext(); count++) {
                byte[] input = variants.next();
                FutureTask<?> check = new FutureTask<>(() -> TimeLimit.USUAL.check(target, input));
                new Thread(check).start();
                try {
                    check.get(TimeLimit.HANG_SECONDS, TimeUnit.SECONDS);
                } catch (ExecutionException e) {
                    report(target, input, e.getCause());
                    return false;
                } catch (TimeoutException e) {
                    report(target, input, e);
                    throw e;
                }
            }
        }
        System.out.printf("%,7d variants", count);
        return true;
    }

    private void report(FuzzTarget target, byte[] input, Throwable finding) throws IOException {
        Path file = Files.createDirectories(folder.resolve(target.name())).resolve("variant");
        System.out.println(" FINDING in " + Files.write(file, input) + ": " + Text.quote(finding.toString()));
    }

    private boolean fuzzes(FuzzTarget target, int seconds) throws IOException, InterruptedException {
        if (seconds == 0) {
            System.out.println();
            return true;
        }
        JazzerRun run = new JazzerRun(target, folder.resolve(target.name()), scratch);
        JazzerRun.Result result = run.fuzz(seconds);
        System.out.printf(
                " %,12d executions %,6d edges%s%n",
                result.executions(), result.edges(), result.clean() ? "" : " FINDING in " + run.log());
        return result.clean();
    }
}
