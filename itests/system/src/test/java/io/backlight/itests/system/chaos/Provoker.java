package io.backlight.itests.system.chaos;

import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.Wait;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Gives panels their commands and faults, and notes what light should come of each. */
final class Provoker {
    private static final int MAX_HOT = 2;
    private static final int MAX_BROKEN = 3;

    /** Past ten resets in a minute, the gateway leaves a chip dark for ever longer. */
    private static final int FREE_RESETS = 10;

    private static final Duration RESET_WINDOW = Duration.ofSeconds(70);

    private final ChaosSite site;
    private final Judge judge;
    private final Random random;
    private final Map<ExpectedPanel, Deque<Long>> resetNanos = new HashMap<>();

    Provoker(ChaosSite site, Judge judge, Random random) {
        this.site = site;
        this.judge = judge;
        this.random = random;
    }

    void commandOrFault(ExpectedPanel panel) {
        if (random.nextInt(4) == 0 && takesCommands(panel)) {
            dim(panel);
        } else {
            fault(panel);
        }
    }

    void dimIfManual(ExpectedPanel panel) {
        if (takesCommands(panel)) {
            dim(panel);
        }
    }

    void failTransfers(ExpectedPanel panel) {
        site.inject(panel, "'errors':" + (1 + random.nextInt(12)));
    }

    /** Brings about one event, and does not wait for it. */
    void fault(ExpectedPanel panel) {
        int choice = random.nextInt(10);
        int channel = random.nextInt(panel.channels);
        if (panel.hot
                || (choice == 0 && site.panels.stream().filter(each -> each.hot).count() < MAX_HOT)) {
            heatOrCool(panel);
        } else if (choice == 1) {
            reset(panel);
        } else if (panel.broken.contains(channel) || panel.broken.size() == MAX_BROKEN) {
            int mended = List.copyOf(panel.broken).get(random.nextInt(panel.broken.size()));
            awaitShutDown(panel, mended);
            panel.broken.remove(mended);
            panel.mendings++;
            site.inject(panel, "'mend':[" + mended + "]");
            site.retryChannels(panel);
        } else {
            panel.broken.add(channel);
            site.inject(panel, "'open':[" + channel + "]");
        }
    }

    void dim(ExpectedPanel panel) {
        panel.brightness = 20 + random.nextInt(81);
        System.out.println("chaos| " + panel.name + " is set to " + panel.brightness);
        panel.expect(panel.light());
        site.command(site.gateway.topic(panel.name, "set"), "{'brightness':" + panel.brightness + "}");
        judge.checkOk(panel);
    }

    void heatOrCool(ExpectedPanel panel) {
        panel.hot = !panel.hot;
        panel.shutdowns += panel.hot ? 1 : 0;
        panel.expect(panel.light());
        site.inject(panel, "'thermal':" + panel.hot);
    }

    void reset(ExpectedPanel panel) {
        Deque<Long> earlier = resetNanos.computeIfAbsent(panel, first -> new ArrayDeque<>());
        if (earlier.size() == FREE_RESETS) {
            long oldest = earlier.remove();
            Wait.patiently()
                    .atMost(RESET_WINDOW.multipliedBy(2))
                    .until(() -> System.nanoTime() - oldest > RESET_WINDOW.toNanos());
        }
        if (site.manual.contains(panel)) {
            awaitStored(panel);
        }
        panel.shutdowns = 0;
        panel.mendings = 0;
        panel.expect(0);
        panel.expect(panel.light());
        site.inject(panel, "'reset':true");
        earlier.add(System.nanoTime());
    }

    private boolean takesCommands(ExpectedPanel panel) {
        return !panel.hot && site.manual.contains(panel);
    }

    /** Just after a reset, the chip tries a broken string again. Mended then, it would shine until {@code retry} came. */
    private void awaitShutDown(ExpectedPanel panel, int channel) {
        ChaosSite.briskly()
                .alias("the shutdown of string " + channel + " of " + panel.name)
                .until(() -> site.chip(panel).path("shutDown").valueStream().anyMatch(down -> down.asInt() == channel));
    }

    /** Should the process die before it sees a reset, it can restore only what it has stored. That may take a second. */
    private void awaitStored(ExpectedPanel panel) {
        Path file = site.gateway.data().resolve("displays.json");
        ChaosSite.briskly()
                .alias("the stored level of " + panel.name)
                .until(() -> Files.exists(file)
                        && Jsons.strict(Files.readString(file))
                                        .at("/displays/" + panel.name + "/pwm")
                                        .asInt()
                                == panel.pwm());
    }
}
