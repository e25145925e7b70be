package io.backlight.launcher.watchdog;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

/**
 * Finds threads that make no progress. For one thread.
 *
 * <p>A lane's thread is a {@link LongSupplier} of the number of its present task, or of 0 while it has none; the other
 * end is the bundles' {@code ThreadLane}. It is stuck once one task has taken the limit, not counting the time in which
 * it waited in the kernel for a bus, a disk or the network, or for a lock whose holder did. No restart cures those.
 */
final class ProgressWatch {
    private static final List<String> SYSTEM_CALLERS = List.of("com.sun.jna.", "sun.nio.", "java.io.", "java.net.");
    private static final List<String> DISK_CALLERS =
            List.of("sun.nio.fs.", "sun.nio.ch.File", "sun.nio.ch.UnixFile", "java.io.");
    private static final int MAX_LOCK_CHAIN = 16;

    private record Task(long number, Duration spent) {}

    private final ThreadGroup group;
    private final Duration limit;
    private Map<Thread, Task> tasks = Map.of();
    private Set<Thread> blocked = Set.of();

    ProgressWatch(ThreadGroup group, Duration limit) {
        this.group = group;
        this.limit = limit;
    }

    /** The stuck threads. Time counts by looks, so that a suspended machine wakes with none. */
    List<Thread> look(Duration sinceLastLook) {
        Thread[] room = new Thread[group.activeCount() * 2 + 16];
        List<Thread> threads = Arrays.asList(room).subList(0, group.enumerate(room));
        Map<Thread, Task> present = new HashMap<>();
        for (Thread thread : threads) {
            long number = thread instanceof LongSupplier lane ? lane.getAsLong() : 0;
            Task before = tasks.get(thread);
            if (before != null && before.number() == number) {
                present.put(
                        thread,
                        waitsForKernel(thread) || mayAwaitDisk(thread)
                                ? before
                                : new Task(number, before.spent().plus(sinceLastLook)));
            } else if (number != 0) {
                present.put(thread, new Task(number, Duration.ZERO));
            }
        }
        tasks = present;
        Set<Long> deadlocked = deadlocked(threads);
        return threads.stream()
                .filter(thread -> deadlocked.contains(thread.getId())
                        || (present.containsKey(thread)
                                && present.get(thread).spent().compareTo(limit) >= 0))
                .toList();
    }

    /** A future has no owner to follow, so a thread that waits for one is excused while any lane waits for the disk. */
    private boolean mayAwaitDisk(Thread thread) {
        return thread.getState() == Thread.State.WAITING
                && tasks.keySet().stream()
                        .flatMap(lane -> Arrays.stream(lane.getStackTrace()).limit(1))
                        .anyMatch(top ->
                                top.isNativeMethod() && DISK_CALLERS.stream().anyMatch(top.getClassName()::startsWith));
    }

    /** Covers the libraries' threads too. The JVM's management classes are loaded only on suspicion. */
    private Set<Long> deadlocked(List<Thread> threads) {
        Set<Thread> before = blocked;
        blocked = threads.stream()
                .filter(thread -> thread.getState() == Thread.State.BLOCKED)
                .collect(Collectors.toSet());
        long[] ids = Collections.disjoint(before, blocked)
                ? null
                : ManagementFactory.getThreadMXBean().findDeadlockedThreads();
        return ids == null ? Set.of() : Arrays.stream(ids).boxed().collect(Collectors.toSet());
    }

    static boolean waitsForKernel(Thread thread) {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        ThreadInfo info = threads.getThreadInfo(thread.getId(), 1);
        for (int i = 0; i < MAX_LOCK_CHAIN && info != null && info.getLockOwnerId() > 0; i++) {
            info = threads.getThreadInfo(info.getLockOwnerId(), 1);
        }
        return info != null
                && Arrays.stream(info.getStackTrace())
                        .anyMatch(top -> top.isNativeMethod()
                                && SYSTEM_CALLERS.stream().anyMatch(top.getClassName()::startsWith));
    }
}
