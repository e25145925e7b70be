package io.backlight.itests.fuzz;

import java.nio.file.Path;
import java.util.logging.LogManager;

/** What Jazzer calls, in a JVM of its own for each target. */
public final class JazzerEntry {
    private static FuzzTarget target;

    private JazzerEntry() {}

    /** Takes the target and its folder from system properties, as Jazzer would split arguments at spaces. */
    public static void fuzzerInitialize() throws Exception {
        LogManager.getLogManager().reset();
        target = TargetSet.all(Path.of(System.getProperty("fuzz.scratch"))).stream()
                .filter(each -> each.name().equals(System.getProperty("fuzz.target")))
                .findAny()
                .orElseThrow();
        // Instrumenting classes as they load takes time that is not the parser's.
        for (byte[] seed : target.seeds()) {
            target.check(seed);
        }
    }

    public static void fuzzerTestOneInput(byte[] input) throws Exception {
        TimeLimit.USUAL.check(target, input);
    }
}
