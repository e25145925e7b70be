package io.backlight.itests.system.chaos;

import io.backlight.itests.harness.GatewayProcess;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/**
 * Gives a display a command or a fault and, without waiting for the event, disturbs the gateway. After each round the
 * simulator's record must match the subscriber's events and the light that was asked for.
 *
 * <p>The properties {@code chaos.disturbances} and {@code chaos.seed} choose the run.
 */
class ChaosIT {
    private static final List<String> BUNDLES = List.of(
            "journal",
            "fault-monitor",
            "display",
            "driver-isl976xx",
            "transport-sim",
            "transport-mux",
            "mqtt-connection",
            "mqtt-bridge",
            "config");

    private enum Disturbance {
        BROKER_RESTART,
        KILL,
        BUNDLE_SWAP,
        BUS_ERRORS,
        CHIP_RESET
    }

    private final long seed = Long.getLong("chaos.seed", 1);
    private final Random random = new Random(seed);
    private final Deque<Disturbance> disturbances = new ArrayDeque<>();
    private final Deque<String> bundles = new ArrayDeque<>();
    private ChaosSite site;

    @Test
    void everyFaultArrivesInOrderAndTheLightChangesOnlyWhenTold() {
        Map<Disturbance, Integer> done = new EnumMap<>(Disturbance.class);
        try (ChaosSite started = new ChaosSite()) {
            site = started;
            site.panels.forEach(this::dim);
            site.settleAndCheck();
            for (int round = 1; round <= Integer.getInteger("chaos.disturbances", 25); round++) {
                ExpectedPanel panel = any(site.panels);
                Disturbance disturbance = deal(disturbances, List.of(Disturbance.values()));
                System.out.println("chaos| round " + round + ": " + disturbance + ", after display " + panel.name);
                provoke(panel);
                disturb(
                        disturbance,
                        any(site.panels.stream()
                                .filter(other -> !other.equals(panel) && !other.hot)
                                .toList()));
                site.settleAndCheck();
                done.merge(disturbance, 1, Integer::sum);
            }
            System.out.printf(
                    "chaos| passed with seed %d: %s; %d injected changes of fault, %d events, %d duplicates, %d changes of light%n",
                    seed,
                    done,
                    site.panels.stream()
                            .mapToInt(panel -> site.record(panel).faults().size())
                            .sum(),
                    site.subscriber.events().size(),
                    site.subscriber.duplicates(),
                    site.panels.stream()
                            .mapToInt(panel -> panel.levels.size() - 1)
                            .sum());
        }
    }

    private void provoke(ExpectedPanel panel) {
        int choice = random.nextInt(10);
        int channel = random.nextInt(panel.channels);
        if (panel.hot
                || (choice == 0 && site.panels.stream().filter(each -> each.hot).count() < 2)) {
            panel.hot = !panel.hot;
            panel.shutdowns += panel.hot ? 1 : 0;
            site.inject(panel, "'thermal':" + panel.hot);
            panel.expect(panel.light());
        } else if (choice == 1) {
            reset(panel);
        } else if (choice <= 3) {
            dim(panel);
        } else if (panel.broken.contains(channel) || panel.broken.size() == 3) {
            channel = any(List.copyOf(panel.broken));
            panel.broken.remove(channel);
            site.inject(panel, "'mend':[" + channel + "]");
            site.command(panel, "{'action':'retry'}");
        } else {
            panel.broken.add(channel);
            site.inject(panel, "'open':[" + channel + "]");
        }
    }

    private void disturb(Disturbance disturbance, ExpectedPanel victim) {
        switch (disturbance) {
            case BROKER_RESTART -> {
                int mark = site.gateway.process().mark();
                site.broker.restart();
                site.subscriber.close();
                site.subscriber.connect();
                site.gateway.process().awaitLog(mark, "connected to");
            }
            case KILL -> {
                // Anywhere in a poll period, so that the kill falls before, in or after the journal's write.
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(random.nextInt(110)));
                site.gateway.kill();
                site.gateway.start();
            }
            case BUNDLE_SWAP -> site.gateway.deploy(GatewayProcess.bundle(deal(bundles, BUNDLES)));
            case BUS_ERRORS -> site.inject(victim, "'errors':" + (1 + random.nextInt(12)));
            case CHIP_RESET -> reset(victim);
        }
    }

    private void dim(ExpectedPanel panel) {
        panel.brightness = 20 + random.nextInt(81);
        site.command(panel, "{'brightness':" + panel.brightness + "}");
        panel.expect(panel.light());
    }

    private void reset(ExpectedPanel panel) {
        // Should the process die before it sees the reset, it can restore only what it has stored.
        site.awaitStored(panel);
        site.inject(panel, "'reset':true");
        panel.shutdowns = 0;
        panel.expect(0);
        panel.expect(panel.light());
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** As from a shuffled pack, so that even a short run has some of each. */
    private <T> T deal(Deque<T> pack, List<T> cards) {
        if (pack.isEmpty()) {
            List<T> shuffled = new ArrayList<>(cards);
            Collections.shuffle(shuffled, random);
            pack.addAll(shuffled);
        }
        return pack.remove();
    }
}
