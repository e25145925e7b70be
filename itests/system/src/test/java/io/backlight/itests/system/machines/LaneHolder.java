package io.backlight.itests.system.machines;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.Lane;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;

/** Holds the lane of the bus {@code hung}: in the kernel until its FIFO is written to, and then for good in Java. */
public final class LaneHolder implements BundleActivator {
    @Override
    public void start(BundleContext context) throws InvalidSyntaxException {
        context.getServiceReferences(Bus.class, null).stream()
                .map(context::getService)
                .filter(bus -> bus.name().equals("hung"))
                .forEach(bus -> bus.lane().execute(Lane.Priority.COMMAND, LaneHolder::hold));
    }

    private static void hold() {
        System.out.println("holder waits in the kernel");
        try {
            Files.readAllBytes(Path.of(System.getProperty("holder.folder"), "device"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        new Semaphore(0).acquireUninterruptibly();
    }

    @Override
    public void stop(BundleContext context) {}
}
