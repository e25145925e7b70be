package io.backlight.launcher.framework;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Finds threads that stay in a deployed bundle's activation or deactivation. It reads their stacks, as a component is
 * activated by whichever thread first has all that it needs, and the framework tells nobody. Thread-safe.
 */
final class ActivationWatch {
    private static final Set<String> ACTIVATING = Set.of("startActivator", "createImplementationObject");
    private static final Set<String> DEACTIVATING = Set.of("stopActivator", "disposeImplementationObject");

    /** A thread that has been in this class of a jar at every look since that time. */
    record Stay(Thread thread, BundleJar jar, String className, boolean activating, long sinceNanos) {
        boolean isLongerThan(Duration limit) {
            return System.nanoTime() - sinceNanos > limit.toNanos();
        }
    }

    private final Map<String, BundleJar> jarsByClass = new HashMap<>();
    private Map<Thread, Stay> stays = Map.of();

    synchronized void add(BundleJar jar) throws IOException {
        // Every bundle has its own copy of the support classes, so these name none.
        jar.classNames().stream()
                .filter(name -> !name.startsWith("io.backlight.support."))
                .forEach(name -> jarsByClass.put(name, jar));
    }

    /** A thread that is in the jar's code already stays known. */
    synchronized void remove(BundleJar jar) {
        jarsByClass.values().removeIf(jar::equals);
    }

    /** Costs nothing while no jar is deployed. */
    synchronized List<Stay> look() {
        Map<Thread, Stay> now = new HashMap<>();
        if (!jarsByClass.isEmpty() || !stays.isEmpty()) {
            Thread.getAllStackTraces()
                    .forEach((thread, frames) -> find(thread, frames).ifPresent(stay -> now.put(thread, stay)));
        }
        stays = now;
        return List.copyOf(now.values());
    }

    private Optional<Stay> find(Thread thread, StackTraceElement[] innermostFirst) {
        Stay known = stays.get(thread);
        String entered = "";
        for (StackTraceElement frame : innermostFirst) {
            String name = frame.getClassName();
            boolean activating = ACTIVATING.contains(frame.getMethodName());
            if (jarsByClass.containsKey(name)
                    || (known != null && known.className().equals(name))) {
                entered = name;
            } else if (!entered.isEmpty()
                    && name.startsWith("org.apache.felix.")
                    && (activating || DEACTIVATING.contains(frame.getMethodName()))) {
                return Optional.of(
                        known != null && known.className().equals(entered)
                                ? known
                                : new Stay(
                                        thread,
                                        Objects.requireNonNull(jarsByClass.get(entered)),
                                        entered,
                                        activating,
                                        System.nanoTime()));
            }
        }
        return Optional.empty();
    }
}
