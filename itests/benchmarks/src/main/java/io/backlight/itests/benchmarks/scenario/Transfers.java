package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.driver.TimingClient;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;

/** Bus transfers for a command and for a poll, as the simulated chip counts them. */
public final class Transfers {
    private static final int COMMANDS = 100;
    private static final int WATCH_MILLIS = 9000;

    private Transfers() {}

    public static void measure(Mosquitto broker, Report report) {
        try (GatewayProcess gateway = new GatewayProcess("gw")
                        .broker(broker.url())
                        .simulated("quiet", Rack.CHIP, "poll.ms = 60000")
                        .simulated("polled", Rack.CHIP);
                TimingClient caller = new TimingClient(broker, Rack.REPLIES, "backlight/gw/sim/+/reply")) {
            Rack.start(gateway, broker, 2);
            caller.command(Rack.ALL, 5, 2);
            Samples.rest(1000);

            // The median leaves out the one command that the slow poll may fall on.
            Samples each = new Samples();
            for (int command = 0; command < COMMANDS; command++) {
                long before = count(caller, "quiet");
                caller.command(gateway.topic("quiet", "set"), 10 + command % 80, 1);
                each.add((double) (count(caller, "quiet") - before));
            }
            report.target("Transfers for a brightness change", text("%.0f", each.median()), "2", each.median() <= 2);

            Samples perPeriod = new Samples();
            long first = count(caller, "polled");
            long start = System.nanoTime();
            long last = first;
            for (int due = 100; due <= WATCH_MILLIS; due += 100) {
                Samples.rest(due - Samples.since(start));
                long now = count(caller, "polled");
                perPeriod.add((double) (now - last));
                last = now;
            }
            report.target(
                    "Transfers for a healthy poll",
                    text("%.0f; %.2f with the full check", perPeriod.median(), (last - first) * 100.0 / WATCH_MILLIS),
                    "1",
                    perPeriod.median() <= 1);
        }
    }

    private static long count(TimingClient caller, String bus) {
        caller.publish("backlight/gw/sim/" + bus + "/set", "{}");
        return Jsons.strict(caller.next().payload()).at("/sim/transfers").asLong();
    }
}
