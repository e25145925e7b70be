package io.backlight.launcher.framework;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.osgi.framework.BundleException;

/**
 * Starts and uninstalls bundles on threads of their own, so that one that hangs holds up neither the rest nor a stop.
 * For one thread, but for {@link #cancel} and {@link #freeThreads}.
 */
public final class LifecycleRunner {
    /** How long a deployed bundle may take to activate, and any bundle to stop. */
    static final Duration LIMIT = Duration.ofMillis(Long.getLong("backlight.activation.limit.ms", 15_000));

    private static final Duration TIME_TO_YIELD = Duration.ofSeconds(2);
    private static final Duration LOOK_INTERVAL = Duration.ofMillis(500);
    private static final String THREAD_NAME = "bundle-lifecycle";

    @FunctionalInterface
    interface Step {
        void run() throws BundleException;
    }

    private final ActivationWatch watch = new ActivationWatch();
    private final Set<BundleJar> hung = new HashSet<>();
    private final Set<BundleJar> watched = new HashSet<>();
    private final Duration limit;
    private long lastLookNanos = System.nanoTime();
    private boolean sharedThreadLost;
    private volatile boolean cancelled;

    public LifecycleRunner() {
        this(LIMIT);
    }

    LifecycleRunner(Duration limit) {
        this.limit = limit;
    }

    /** Holds a deployed jar to the limit from now on. A shipped one may take as long as a slow machine needs. */
    void watch(BundleJar jar) throws IOException {
        // It may have hung only because the machine was busy, and each try is judged anew.
        hung.remove(jar);
        watch.add(jar);
        watched.add(jar);
    }

    void forget(BundleJar jar) {
        watch.remove(jar);
        watched.remove(jar);
    }

    boolean hasHung(BundleJar jar) {
        return hung.contains(jar);
    }

    /** Whether an activation will not give back a thread that other bundles need, such as Config Admin's. */
    public boolean hasLostSharedThread() {
        return sharedThreadLost;
    }

    /** Returns when the step has ended, or has hung in some deployed jar. */
    public void start(BundleJar jar, Step step) throws BundleException, InterruptedException {
        int hungBefore = hung.size();
        Duration patience = watched.contains(jar) ? limit.plus(TIME_TO_YIELD) : Duration.ofDays(365);
        if (!run(step, patience, () -> hung.size() > hungBefore) && hung.size() == hungBefore) {
            hung.add(jar);
        }
    }

    /** Returns whether the step ended in time. If not, it goes on by itself. */
    public boolean stop(BundleJar jar, Step step) throws BundleException, InterruptedException {
        return run(step, hasHung(jar) ? TIME_TO_YIELD : limit.plus(TIME_TO_YIELD), () -> false);
    }

    /** Interrupts each thread that has been in a deployed jar's activation or deactivation for too long. */
    void interruptOverdue() {
        if (System.nanoTime() - lastLookNanos < LOOK_INTERVAL.toNanos()) {
            return;
        }
        lastLookNanos = System.nanoTime();
        for (ActivationWatch.Stay stay : watch.look()) {
            if (stay.isLongerThan(limit) && (!stay.activating() || hung.add(stay.jar()))) {
                stay.thread().interrupt();
            }
            sharedThreadLost |= stay.activating()
                    && stay.isLongerThan(limit.plus(TIME_TO_YIELD))
                    && !stay.thread().getName().equals(THREAD_NAME);
        }
    }

    /** Makes a step that does not end soon throw {@link InterruptedException}, and so every later one. */
    public void cancel() {
        cancelled = true;
    }

    /** Interrupts every activation that is under way, and returns the jars whose code still does not return. */
    public Set<BundleJar> freeThreads() throws InterruptedException {
        List<ActivationWatch.Stay> stays = watch.look();
        stays.forEach(stay -> stay.thread().interrupt());
        for (long end = System.nanoTime() + TIME_TO_YIELD.toNanos();
                !stays.isEmpty() && end - System.nanoTime() > 0; ) {
            Thread.sleep(LOOK_INTERVAL.toMillis());
            stays = watch.look();
        }
        return stays.stream().map(ActivationWatch.Stay::jar).collect(Collectors.toSet());
    }

    private boolean run(Step step, Duration patience, BooleanSupplier hopeless)
            throws BundleException, InterruptedException {
        requireRunning();
        FutureTask<Boolean> task = new FutureTask<>(() -> {
            step.run();
            return true;
        });
        Thread thread = new Thread(task, THREAD_NAME);
        thread.setDaemon(true);
        thread.start();
        long end = System.nanoTime() + patience.toNanos();
        while (!hasEnded(task, LOOK_INTERVAL)) {
            interruptOverdue();
            if (cancelled || hopeless.getAsBoolean() || end - System.nanoTime() < 0) {
                boolean ended = hasEnded(task, TIME_TO_YIELD);
                requireRunning();
                return ended;
            }
        }
        return true;
    }

    private void requireRunning() throws InterruptedException {
        if (cancelled) {
            throw new InterruptedException("the gateway is stopping");
        }
    }

    private static boolean hasEnded(FutureTask<Boolean> task, Duration wait)
            throws BundleException, InterruptedException {
        try {
            return task.get(wait.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException notYet) {
            return false;
        } catch (ExecutionException e) {
            throw e.getCause() instanceof BundleException failure
                    ? failure
                    : new BundleException(String.valueOf(e.getCause()), e.getCause());
        }
    }
}
