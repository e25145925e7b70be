package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Baseline;
import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.driver.TimingClient;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;

/** From a command to its verified reply, the gateway and the baseline taking turns. */
public final class Latency {
    private static final int TURNS = 40;
    private static final int WARMING_TURNS = 15;
    private static final int COMMANDS_PER_TURN = 200;

    private Latency() {}

    public static void measure(Mosquitto broker, Report report) {
        Samples ours = new Samples();
        Samples bare = new Samples();
        try (GatewayProcess gateway =
                        new GatewayProcess("gw").broker(broker.url()).simulated("d", Rack.CHIP);
                Child baseline = Baseline.start("dim", broker.url());
                TimingClient caller = new TimingClient(broker, Rack.REPLIES, Baseline.REPLIES)) {
            Rack.start(gateway, broker, 1);
            for (int turn = 0; turn < TURNS; turn++) {
                takeTurn(caller, gateway.topic("d", "set"), turn < WARMING_TURNS ? new Samples() : ours);
                takeTurn(caller, Baseline.COMMANDS, turn < WARMING_TURNS ? new Samples() : bare);
            }
        }
        compare(report, "median", ours.median(), bare.median(), 1.04);
        compare(report, "p99", ours.percentile(99), bare.percentile(99), 2);
    }

    private static void takeTurn(TimingClient caller, String topic, Samples samples) {
        for (int command = 0; command < COMMANDS_PER_TURN; command++) {
            samples.add(caller.command(topic, "{\"brightness\":" + (10 + command % 80) + "}", 1));
        }
    }

    private static void compare(Report report, String which, double ours, double bare, double most) {
        report.target(
                "Command to verified reply, " + which,
                text("%.2f ms, %.2f times the baseline's %.2f ms", ours, ours / bare, bare),
                text("%.2f times", most),
                ours <= most * bare);
    }
}
