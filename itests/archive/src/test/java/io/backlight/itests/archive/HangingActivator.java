package io.backlight.itests.archive;

import java.util.concurrent.Semaphore;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/** An activator that never returns, whoever interrupts it. */
public final class HangingActivator implements BundleActivator {
    @Override
    public void start(BundleContext context) {
        new Semaphore(0).acquireUninterruptibly();
    }

    @Override
    public void stop(BundleContext context) {}
}
