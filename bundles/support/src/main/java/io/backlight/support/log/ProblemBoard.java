package io.backlight.support.log;

import io.backlight.api.config.Problem;
import io.backlight.api.config.Problems;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;

/** Makes one component's current problems known: each once in the log, and all as a {@link Problems} service. */
public final class ProblemBoard implements AutoCloseable {
    private static final Log LOG = Log.of(ProblemBoard.class);

    private final BundleContext context;
    private List<Problem> wanted = List.of();
    private boolean publishing;
    private boolean closed;
    private @Nullable ServiceRegistration<Problems> registration;

    public ProblemBoard(BundleContext context) {
        this.context = context;
    }

    /** Replaces the problems; any thread may call it. Service listeners are called with no lock held. */
    public void show(List<Problem> problems) {
        synchronized (this) {
            if (closed || problems.equals(wanted)) {
                return;
            }
            problems.stream()
                    .filter(problem -> !wanted.contains(problem))
                    .forEach(problem -> LOG.warn(problem.toString()));
            wanted = List.copyOf(problems);
        }
        publish();
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            wanted = List.of();
        }
        publish();
    }

    /** One caller at a time registers, and goes on until the registry has caught up. */
    private void publish() {
        List<Problem> next;
        synchronized (this) {
            if (publishing) {
                return;
            }
            publishing = true;
            next = wanted;
        }
        while (register(next)) {
            synchronized (this) {
                next = wanted;
            }
        }
    }

    /** Returns whether the wanted problems changed meanwhile. */
    private boolean register(List<Problem> problems) {
        ServiceRegistration<Problems> previous = registration;
        try {
            registration =
                    problems.isEmpty() ? null : context.registerService(Problems.class, new Problems(problems), null);
            if (previous != null) {
                previous.unregister();
            }
        } catch (IllegalStateException bundleStopped) {
            // The framework has withdrawn the bundle's services itself.
            registration = null;
        }
        synchronized (this) {
            publishing = !wanted.equals(problems);
            return publishing;
        }
    }
}
