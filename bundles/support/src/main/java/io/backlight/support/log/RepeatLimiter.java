package io.backlight.support.log;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which messages reach the log, and counts the rest. Each place in the code may at once log 100 different texts,
 * or news of 1,024 subjects, and each of them five times, with 128 repeats in all. Each of those allowances regains one
 * line in five minutes. What is left out is counted after 10 seconds, then at ever longer intervals of up to an hour.
 */
final class RepeatLimiter {
    private static final int NEW_TEXTS = 100;
    private static final int NEW_SUBJECTS = 1024;
    private static final int REPEATS_OF_ONE = 4;
    private static final int REPEATS_OF_ALL = 128;
    private static final long REGAIN_NANOS = TimeUnit.MINUTES.toNanos(5);

    private static final long FIRST_COUNT_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final long LAST_COUNT_NANOS = TimeUnit.HOURS.toNanos(1);
    private static final int COUNT_BACKOFF = 6;

    /** After this long with nothing left out, a flood is over, and the next one is counted promptly again. */
    private static final long CALM_NANOS = 3 * REGAIN_NANOS;

    interface Scheduler {
        void schedule(long delayNanos, Runnable task);
    }

    private final LongSupplier nanoTime;
    private final Scheduler scheduler;
    private final Map<String, CallSite> sites = new HashMap<>();

    RepeatLimiter(LongSupplier nanoTime, Scheduler scheduler) {
        this.nanoTime = nanoTime;
        this.scheduler = scheduler;
    }

    /**
     * Whether to log this message.
     *
     * @param subject what makes two messages the same; null for their text
     * @param counts later takes the line that says how many were left out, with no lock held
     */
    synchronized boolean admits(String place, @Nullable String subject, String text, Consumer<String> counts) {
        long now = nanoTime.getAsLong();
        CallSite site =
                sites.computeIfAbsent(place, unused -> new CallSite(subject == null ? NEW_TEXTS : NEW_SUBJECTS, now));
        if (site.admits(fingerprint(subject == null ? text : subject), now)) {
            return true;
        }
        if (site.leftOut++ == 0) {
            boolean calm = site.countNanos == 0 || now - site.lastLeftOutAt >= CALM_NANOS;
            site.countNanos = calm ? FIRST_COUNT_NANOS : Math.min(site.countNanos * COUNT_BACKOFF, LAST_COUNT_NANOS);
            scheduler.schedule(site.countNanos, () -> counts.accept(takeCount(site)));
        }
        site.lastLeftOutAt = now;
        site.lastLeftOut = text;
        return false;
    }

    /** How many texts and subjects are remembered. */
    synchronized int remembered() {
        return sites.values().stream().mapToInt(site -> site.known.size()).sum();
    }

    private synchronized String takeCount(CallSite site) {
        String line = site.leftOut + " more like this in " + TimeUnit.NANOSECONDS.toSeconds(site.countNanos)
                + " s; the last: " + site.lastLeftOut;
        site.leftOut = 0;
        site.lastLeftOut = "";
        return line;
    }

    /** FNV-1a, since {@code hashCode} is the same for names as close as {@code aP} and {@code b1}. */
    private static long fingerprint(String text) {
        long hash = 0xcbf29ce484222325L;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * 0x100000001b3L;
        }
        return hash;
    }

    /** News and repeats draw on allowances of their own, so that repeats never crowd out news. */
    private static final class CallSite {
        final Map<Long, TokenBucket> known = new LinkedHashMap<>(4, 0.75f, true);
        final TokenBucket news;
        final TokenBucket repeats;
        long leftOut;
        String lastLeftOut = "";
        long lastLeftOutAt;
        long countNanos;

        CallSite(int newsAtOnce, long now) {
            news = new TokenBucket(newsAtOnce, now);
            repeats = new TokenBucket(REPEATS_OF_ALL, now);
        }

        boolean admits(long key, long now) {
            TokenBucket own = known.get(key);
            if (own != null) {
                return own.take(now) && repeats.take(now);
            } else if (!news.take(now)) {
                return false;
            }
            known.put(key, new TokenBucket(REPEATS_OF_ONE, now));
            if (known.size() > news.capacity) {
                known.remove(known.keySet().iterator().next());
            }
            return true;
        }
    }

    private static final class TokenBucket {
        final int capacity;
        private long fullAt;

        TokenBucket(int capacity, long now) {
            this.capacity = capacity;
            fullAt = now;
        }

        boolean take(long now) {
            long owedNanos = Math.max(0, fullAt - now) + REGAIN_NANOS;
            if (owedNanos > capacity * REGAIN_NANOS) {
                return false;
            }
            fullAt = now + owedNanos;
            return true;
        }
    }
}
