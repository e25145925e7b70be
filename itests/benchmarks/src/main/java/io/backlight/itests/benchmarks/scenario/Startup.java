package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.driver.TimingClient;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.nio.file.Path;

/** From starting the process to the reply to a command that was waiting at the broker. */
public final class Startup {
    private static final String JAVA_OPTS = "BACKLIGHT_JAVA_OPTS";
    private static final String LAST = "b0-77";
    private static final int STARTS = 7;
    private static final int TARGET_MILLIS = 1000;

    private Startup() {}

    public static void measure(Mosquitto broker, Report report) {
        try (GatewayProcess gateway =
                primed(new GatewayProcess("one").broker(broker.url()).simulated("d", Rack.CHIP), broker)) {
            report.figure("Start to first obeyed command, median", seconds(restarts(gateway, broker, "d")));
        }
        try (GatewayProcess gateway = primed(Rack.gateway("rack", broker, 1, 100), broker)) {
            double last = restarts(gateway, broker, LAST);
            report.target("The same for the last of 64 displays", seconds(last), "1.0 s", last <= TARGET_MILLIS);
            report.figure("The same for all 64 at once", seconds(restarts(gateway, broker, "+")));

            Path archive = Sandbox.folder("classes").resolve("gateway.jsa");
            primed(gateway.environment(JAVA_OPTS, "-XX:ArchiveClassesAtExit=" + archive), broker)
                    .environment(JAVA_OPTS, "-XX:SharedArchiveFile=" + archive);
            report.figure("The last of 64, with a class archive", seconds(restarts(gateway, broker, LAST)));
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

    /** The display {@code +} stands for a group command to a whole rack. */
    private static double restarts(GatewayProcess gateway, Mosquitto broker, String display) {
        boolean all = display.equals("+");
        Samples samples = new Samples();
        try (TimingClient caller = new TimingClient(broker, gateway.topic(display, "reply"))) {
            for (int round = 0; round < STARTS; round++) {
                caller.publish(
                        all ? Rack.ALL : gateway.topic(display, "set"),
                        "{\"id\":\"start" + round + "\",\"brightness\":" + (10 + round) + "}");
                long start = System.nanoTime();
                gateway.start();
                long end = caller.await(all ? Rack.DISPLAYS : 1, "\"start" + round + "\",\"ok\":true")
                        .nanos();
                samples.add((end - start) / 1e6);
                gateway.stop();
            }
        }
        return samples.median();
    }

    private static String seconds(double millis) {
        return text("%.2f s", millis / 1000);
    }
}
