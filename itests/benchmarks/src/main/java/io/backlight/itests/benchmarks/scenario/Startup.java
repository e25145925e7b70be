package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.driver.TimingClient;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.GatewayProcess;
import io.backlight.itests.harness.Mosquitto;

/** From starting the process to the reply to a command that was waiting at the broker. */
public final class Startup {
    private static final int STARTS = 7;
    private static final int TARGET_MILLIS = 1500;

    private Startup() {}

    public static void measure(Mosquitto broker, Report report) {
        try (GatewayProcess gateway =
                new GatewayProcess("one").broker(broker.url()).simulated("d", Rack.CHIP)) {
            double median = restarts(gateway, broker, "d");
            report.target(
                    "Start to first obeyed command, median",
                    text("%.2f s", median / 1000),
                    "1.5 s",
                    median <= TARGET_MILLIS);
        }
        try (GatewayProcess gateway = Rack.gateway("rack", broker, 1, 100)) {
            report.figure(
                    "The same for the last of 64 displays", text("%.2f s", restarts(gateway, broker, "b0-77") / 1000));
        }
    }

    /** Takes the gateway through its first run, as any that is in service has been. */
    static GatewayProcess primed(GatewayProcess gateway, Mosquitto broker) {
        Rack.start(gateway, broker, 1);
        try (TimingClient caller = new TimingClient(broker, Rack.REPLIES)) {
            caller.command(Rack.ALL, 50, 1);
        }
        gateway.stop();
        return gateway;
    }

    private static double restarts(GatewayProcess gateway, Mosquitto broker, String display) {
        primed(gateway, broker);
        Samples samples = new Samples();
        try (TimingClient caller = new TimingClient(broker, gateway.topic(display, "reply"))) {
            for (int round = 0; round < STARTS; round++) {
                caller.publish(
                        gateway.topic(display, "set"),
                        "{\"id\":\"start" + round + "\",\"brightness\":" + (10 + round) + "}");
                long start = System.nanoTime();
                gateway.start();
                samples.add(
                        (caller.await(1, "\"start" + round + "\",\"ok\":true").nanos() - start) / 1e6);
                gateway.stop();
            }
        }
        return samples.median();
    }
}
