package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Baseline;
import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.driver.TimingClient;
import io.backlight.itests.benchmarks.result.ProcessUsage;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Bursts of 10,000 commands to one display, while another on the same gateway is dimmed and broken. */
public final class Burst {
    private static final int COMMANDS = 10_000;
    private static final int BURSTS = 5;

    /** Lets the allowance for bursts fill again, so that no command is answered with busy. */
    private static final int REST_MILLIS = 5000;

    private Burst() {}

    public static void measure(Mosquitto broker, Report report) {
        try (GatewayProcess gateway = new GatewayProcess("gw")
                        .broker(broker.url())
                        .simulated("flooded", Rack.CHIP)
                        .simulated("other", Rack.CHIP)
                        // Faults are injected over a link of their own, where they do not wait behind the burst.
                        .configure("backlight.mqtt-side", "url = " + broker.url(), "root = side");
                TimingClient flooder = new TimingClient(
                        broker, gateway.topic("flooded", "reply"), gateway.topic("sim/flooded/reply"));
                Child baseline = Baseline.start("dim", broker.url());
                TimingClient neighbour = new TimingClient(broker, gateway.topic("other", "reply"), Baseline.REPLIES);
                TimingClient events = new TimingClient(broker, gateway.topic("events"))) {
            Rack.start(gateway, broker, 2);
            neighbour.command(gateway.topic("other", "set"), 50, 1);
            neighbour.command(Baseline.COMMANDS, 50, 1);
            Samples bursts = new Samples();
            Samples later = new Samples();
            Samples bare = new Samples();
            Samples commands = new Samples();
            Samples faults = new Samples();
            List<Double> resident = new ArrayList<>();
            boolean lastWon = true;
            for (int burst = 0; burst < BURSTS; burst++) {
                Samples.rest(REST_MILLIS);
                CompletableFuture<Double> flood =
                        CompletableFuture.supplyAsync(() -> flood(flooder, gateway), task -> new Thread(task).start());
                Samples.rest(100);
                faults.add(FaultDelay.breakString(events, "side/gw/sim/other/set", burst));
                for (int level = 0; level == 0 || !flood.isDone(); level++) {
                    double millis = neighbour.command(gateway.topic("other", "set"), 10 + level % 80, 1);
                    commands.add(millis);
                    if (burst > 0) {
                        later.add(millis);
                    }
                    bare.add(neighbour.command(Baseline.COMMANDS, 10 + level % 80, 1));
                    Samples.rest(10);
                }
                bursts.add(flood.join());
                flooder.publish(gateway.topic("sim/flooded/set"), "{}");
                lastWon &= Jsons.strict(flooder.next().payload())
                                .at("/sim/registers/0x00")
                                .asInt()
                        == 255;
                resident.add(ProcessUsage.of(gateway.process()).residentMib());
            }
            double first = resident.get(0);
            double last = resident.get(BURSTS - 1);
            report.target(
                    "10,000 commands in a burst",
                    text(
                            "all answered ok in %.1f s; the last %s; %.0f MiB after one burst, %.0f after five",
                            bursts.median() / 1000, lastWon ? "won" : "lost", first, last),
                    "answered, last wins, flat memory",
                    lastWon && last <= 1.1 * first);
            report.target(
                    "Another display's reply meanwhile",
                    text(
                            "%.0f ms (median), %.0f ms (worst), %.0f ms (worst after the first burst)",
                            commands.median(), commands.percentile(100), later.percentile(100)),
                    "25 ms at worst",
                    commands.percentile(100) <= 25);
            report.figure(
                    "The baseline's, which the burst does not go to",
                    text("%.0f ms (median), %.0f ms (worst)", bare.median(), bare.percentile(100)));
            report.figure("Fault to event meanwhile", text("%.0f ms (worst of five)", faults.percentile(100)));
        }
    }

    private static double flood(TimingClient caller, GatewayProcess gateway) {
        long start = System.nanoTime();
        for (int command = 1; command < COMMANDS; command++) {
            caller.publish(gateway.topic("flooded", "set"), Integer.toString(1 + command % 98));
        }
        caller.command(gateway.topic("flooded", "set"), 100, COMMANDS);
        return Samples.since(start);
    }
}
