package io.backlight.launcher.framework;

import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;

/**
 * Gives the nanoseconds since bundles were last swapped: 0 during a swap, and the greatest value before the first. So the
 * displays can tell a bus or driver that is on its way from one that is gone. Thread-safe.
 */
final class SwapClock implements LongSupplier {
    private boolean swapping;
    private @Nullable Long endedNanos;

    void register(BundleContext context) {
        context.registerService(
                LongSupplier.class.getName(), this, FrameworkUtil.asDictionary(Map.of("backlight.swaps", "true")));
    }

    synchronized void begin() {
        swapping = true;
    }

    synchronized void end() {
        swapping = false;
        endedNanos = System.nanoTime();
    }

    @Override
    public synchronized long getAsLong() {
        if (swapping) {
            return 0;
        }
        return endedNanos == null ? Long.MAX_VALUE : System.nanoTime() - endedNanos;
    }
}
