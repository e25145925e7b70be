package io.backlight.launcher;

import io.backlight.launcher.folder.Installation;
import io.backlight.launcher.folder.LaunchException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.osgi.framework.BundleException;

/** The entry point of {@code bin/backlight-gateway}. Exits with 0, with 1 for a failure, or with 2 for bad usage. */
public final class Main {
    private Main() {}

    public static void main(String[] words) throws InterruptedException {
        Arguments arguments;
        try {
            arguments = Arguments.parse(List.of(words));
        } catch (LaunchException e) {
            System.err.println("backlight-gateway: " + e.getMessage() + "; see --help");
            System.exit(2);
            return;
        }
        try {
            System.exit(carryOut(arguments));
        } catch (LaunchException e) {
            System.err.println("backlight-gateway: " + e.getMessage());
        } catch (IOException | BundleException | RuntimeException | LinkageError e) {
            System.getLogger(Main.class.getName()).log(System.Logger.Level.ERROR, "The gateway cannot go on", e);
        }
        // Not exit(): the shutdown hook of a running gateway would report success.
        Runtime.getRuntime().halt(1);
    }

    private static int carryOut(Arguments arguments)
            throws LaunchException, IOException, BundleException, InterruptedException {
        Installation installation = new Installation(Path.of(System.getProperty("backlight.home", ".")));
        if (arguments instanceof Arguments.Run run) {
            requireFolder(run.config());
            JdkPreloader.start();
            new GatewayRun(installation, run).untilStopped();
        } else if (arguments instanceof Arguments.Check check) {
            requireFolder(check.config());
            List<String> faults =
                    ConfigCheck.run(installation, check, Optional.empty()).faults();
            faults.forEach(System.out::println);
            if (!faults.isEmpty()) {
                return 1;
            }
            System.out.println("No faults in " + check.config());
        } else if (arguments instanceof Arguments.Plan plan) {
            requireFolder(plan.check().config());
            ConfigCheck.Findings findings = ConfigCheck.run(installation, plan.check(), Optional.of(plan.date()));
            findings.plan().forEach(System.out::println);
            findings.faults().forEach(System.err::println);
            return findings.faults().isEmpty() ? 0 : 1;
        } else if (arguments instanceof Arguments.Version) {
            System.out.println("backlight-gateway " + Installation.version());
        } else {
            System.out.print(Arguments.USAGE);
        }
        return 0;
    }

    private static void requireFolder(Path config) throws LaunchException {
        if (!Files.isDirectory(config) || !Files.isReadable(config)) {
            throw new LaunchException(
                    config + " is not a folder that this user can read; give --config the folder of .cfg files");
        }
    }
}
