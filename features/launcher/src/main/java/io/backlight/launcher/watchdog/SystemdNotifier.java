package io.backlight.launcher.watchdog;

import io.backlight.launcher.process.CLibrary;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.osgi.framework.BundleContext;

/** Tells systemd that the gateway is ready, and alive. It exists only under a unit that asks to be told. */
public final class SystemdNotifier {
    private static final System.Logger LOG = System.getLogger(SystemdNotifier.class.getName());

    /** How long one task may hold a lane. */
    private static final Duration TASK_LIMIT = Duration.ofMillis(Long.getLong("backlight.stuck.limit.ms", 30_000));

    /** How long a start may take, or one step of the launcher, which may be the swap of many bundles. */
    private static final Duration LAUNCHER_LIMIT = TASK_LIMIT.multipliedBy(10);

    private static final int LOOKS_PER_TIMEOUT = 4;

    private final NotifySocket socket;
    private final Optional<Duration> timeout;
    private final AtomicBoolean stepped = new AtomicBoolean();
    private volatile boolean stopping;
    private volatile boolean failing;

    private SystemdNotifier(NotifySocket socket, Optional<Duration> timeout) {
        this.socket = socket;
        this.timeout = timeout;
    }

    public static Optional<SystemdNotifier> of(Map<String, String> environment, BundleContext framework) {
        String name = environment.getOrDefault("NOTIFY_SOCKET", "");
        if (name.isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(
                    new SystemdNotifier(new NotifySocket(CLibrary.of(framework), name), timeout(environment)));
        } catch (IOException e) {
            LOG.log(
                    Level.ERROR,
                    "Cannot use NOTIFY_SOCKET=" + name + ": " + e.getMessage()
                            + "; give the unit Type=exec and WatchdogSec=0");
            return Optional.empty();
        }
    }

    /** Empty if there is no watchdog, or it is another process's. */
    static Optional<Duration> timeout(Map<String, String> environment) {
        String own = Long.toString(ProcessHandle.current().pid());
        return Optional.ofNullable(environment.get("WATCHDOG_USEC"))
                .filter(micros -> micros.matches("[1-9][0-9]{0,14}")
                        && environment.getOrDefault("WATCHDOG_PID", own).equals(own))
                .map(micros -> Duration.of(Long.parseLong(micros), ChronoUnit.MICROS));
    }

    /** The bundles have started. The caller's thread must call {@link #stepped} now and again from here on. */
    public void ready() {
        send("READY=1");
        timeout.ifPresent(limit -> {
            // Undoes what restarting() asked for.
            sendTimeout(limit);
            Thread launcher = Thread.currentThread();
            Duration interval = Collections.min(List.of(limit, TASK_LIMIT)).dividedBy(LOOKS_PER_TIMEOUT);
            Thread thread = new Thread(() -> watch(launcher, interval), "backlight-watchdog");
            thread.setDaemon(true);
            thread.start();
        });
    }

    public void stepped() {
        stepped.set(true);
    }

    public void stopping() {
        stopping = true;
        send("STOPPING=1");
    }

    /** To systemd the process runs on, so the watchdog must allow for a stop and a start. */
    public void restarting() {
        stopping = true;
        timeout.ifPresent(limit -> sendTimeout(limit.plus(LAUNCHER_LIMIT)));
    }

    private void watch(Thread launcher, Duration interval) {
        ProgressWatch progress = new ProgressWatch(Objects.requireNonNull(launcher.getThreadGroup()), TASK_LIMIT);
        Duration launcherSpent = Duration.ZERO;
        List<Thread> reported = List.of();
        while (!stopping) {
            List<Thread> stuck = new ArrayList<>(progress.look(interval));
            if (stepped.getAndSet(false)) {
                launcherSpent = Duration.ZERO;
            } else if (launcherSpent.compareTo(LAUNCHER_LIMIT) < 0) {
                launcherSpent = launcherSpent.plus(interval);
            } else if (!ProgressWatch.waitsForKernel(launcher)) {
                stuck.add(launcher);
            }
            if (stuck.isEmpty()) {
                send("WATCHDOG=1");
            }
            if (!stuck.equals(reported)) {
                report(stuck);
                reported = stuck;
            }
            LockSupport.parkNanos(interval.toNanos());
        }
    }

    private void report(List<Thread> stuck) {
        if (stuck.isEmpty()) {
            send("STATUS=");
            LOG.log(Level.INFO, "All threads make progress again");
            return;
        }
        send("STATUS=Stuck: "
                + stuck.stream()
                        .map(Thread::getName)
                        .collect(Collectors.joining(", "))
                        .replace('\n', ' '));
        for (Thread thread : stuck) {
            Throwable where = new Throwable("where " + thread.getName() + " is");
            where.setStackTrace(thread.getStackTrace());
            LOG.log(
                    Level.ERROR,
                    "The thread " + thread.getName() + " is stuck; unless it moves, systemd will restart the gateway",
                    where);
        }
    }

    private void sendTimeout(Duration limit) {
        send("WATCHDOG_USEC=" + TimeUnit.MICROSECONDS.convert(limit));
    }

    private void send(String message) {
        try {
            socket.send(message);
            failing = false;
        } catch (IOException e) {
            if (!failing) {
                LOG.log(Level.WARNING, "Cannot tell systemd " + message + ": " + e.getMessage());
            }
            failing = true;
        }
    }
}
