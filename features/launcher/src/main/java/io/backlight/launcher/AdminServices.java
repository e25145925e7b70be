package io.backlight.launcher;

import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;

/** What the launcher offers the bundle {@code mqtt-admin}. They share only the JDK's types, and these properties. */
final class AdminServices {
    private AdminServices() {}

    /** The restart comes in two steps: the call fails with the reason why there can be none, or gives what begins it. */
    static void register(BundleContext framework, Callable<Runnable> restart) {
        framework.registerService(
                Supplier.class.getName(),
                ConsoleLog.RECENT,
                FrameworkUtil.asDictionary(Map.of("backlight.log.lines", "true")));
        framework.registerService(
                Callable.class.getName(), restart, FrameworkUtil.asDictionary(Map.of("backlight.restart", "true")));
    }
}
