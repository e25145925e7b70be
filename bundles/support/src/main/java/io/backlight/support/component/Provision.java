package io.backlight.support.component;

import io.backlight.api.config.Problem;
import io.backlight.api.config.Settings;
import io.backlight.support.log.ProblemBoard;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;

/**
 * Keeps services registered according to the last good configuration: a refused edit changes nothing, and an edit
 * that means the same restarts nothing. Called by one thread at a time, as a component's life cycle is.
 *
 * @param <S> the checked settings, with a meaningful {@code equals}
 */
public final class Provision<S> implements AutoCloseable {
    private final BundleContext context;
    private final ProblemBoard problems;
    private final Consumer<S> start;
    private final Deque<Runnable> undo = new ArrayDeque<>();
    private @Nullable S running;

    /** The {@code start} action sets things up, through {@link #register} and {@link #onStop}. */
    public Provision(BundleContext context, Consumer<S> start) {
        this.context = context;
        this.problems = new ProblemBoard(context);
        this.start = start;
    }

    /** Reads the settings, and restarts with them if they are valid and new. */
    public void configure(Settings settings, Function<Settings, S> reader) {
        S wanted = reader.apply(settings);
        List<Problem> found = settings.problems();
        problems.show(found);
        if (found.isEmpty() && !wanted.equals(running)) {
            stop();
            start.accept(wanted);
            running = wanted;
        }
    }

    public <T> void register(Class<T> type, T service) {
        ServiceRegistration<T> registration = context.registerService(type, service, null);
        onStop(registration::unregister);
    }

    /** Adds a step to stopping. Steps run last first, so users lose a service before what it needs goes. */
    public void onStop(Runnable step) {
        undo.push(step);
    }

    @Override
    public void close() {
        stop();
        problems.close();
    }

    private void stop() {
        running = null;
        while (!undo.isEmpty()) {
            undo.pop().run();
        }
    }
}
