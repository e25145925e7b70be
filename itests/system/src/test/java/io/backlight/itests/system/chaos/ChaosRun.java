package io.backlight.itests.system.chaos;

import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/**
 * The rounds of one seed. Each gives a display a command or a fault and disturbs the gateway, and then the
 * {@link Judge} must find everything in order.
 *
 * <p>The first rounds have every disturbance once. A restart would hide a leak, so there is none after the first
 * third, and the one process that lives through the rest is measured.
 */
final class ChaosRun {
    private static final int FAILURE_LINES = 8;

    private ChaosRun() {}

    /** Takes the seed and the number of disturbances. */
    public static void main(String[] arguments) {

        // After a failure, a client may be left whose threads would keep the JVM alive.
        Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> {
            thread.getThreadGroup().uncaughtException(thread, failure);
            System.exit(1);
        });
        play(Long.parseLong(arguments[0]), Integer.parseInt(arguments[1]));
        System.exit(0);
    }

    /** Returns how often each disturbance came. */
    static Map<Disturbance, Integer> play(long seed, int rounds) {
        Random random = new Random(seed);
        List<Disturbance> kinds = List.of(Disturbance.values());
        Deck<Disturbance> eachOnce = new Deck<>(kinds, random);
        Deck<Disturbance> any = new Deck<>(Disturbance.weighted(kind -> true), random);
        Deck<Disturbance> survivable = new Deck<>(Disturbance.weighted(kind -> !kind.endsTheProcess()), random);
        int lastRestart = Math.max(kinds.size(), rounds / 3);
        ResourceTrend trend = new ResourceTrend(lastRestart, rounds);
        Map<Disturbance, Integer> done = new EnumMap<>(Disturbance.class);
        int round = 0;
        try (ChaosSite site = new ChaosSite(seed)) {
            Judge judge = new Judge(site);
            Disturber disturber = new Disturber(site, judge, random);
            disturber.begin();
            for (round = 1; round <= rounds; round++) {
                Disturbance kind = (round <= kinds.size() ? eachOnce : round <= lastRestart ? any : survivable).deal();
                System.out.println("chaos| " + LocalTime.now(ZoneOffset.UTC) + " round " + round + ": " + kind);
                disturber.play(kind);
                done.merge(kind, 1, Integer::sum);
                trend.sampleIfDue(round, site.gateway.process());
            }
            judge.checkAtTheEnd();
            report(seed, "disturbances: " + done);
            report(seed, judge.summary());
            trend.describe().forEach(line -> report(seed, line));
            trend.assertFlat();
            report(seed, "passed " + rounds + " disturbances");
            return done;
        } catch (RuntimeException | AssertionError e) {
            report(seed, "FAILED in round " + Math.min(round, rounds) + ": " + inOneLine(e));
            throw e;
        }
    }

    private static String inOneLine(Throwable failure) {
        return failure.toString()
                .lines()
                .limit(FAILURE_LINES)
                .map(String::strip)
                .collect(Collectors.joining(" "));
    }

    private static void report(long seed, String line) {
        System.out.println("seed " + seed + "| " + line);
    }
}
