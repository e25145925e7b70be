package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.driver.TimingClient;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.util.Map;
import java.util.TreeMap;

/** What one display sends and receives in a day, reckoned from one real message of each kind. */
final class DailyTraffic {
    private static final int COMMANDS = 24;
    private static final int EVENTS = 2;
    private static final int TELEMETRY = 24 * 3600 / 300;
    private static final int FLEET = 100_000;

    /** A PUBLISH's header, lengths, packet id and empty properties, and its PUBACK. */
    private static final int FRAMING_BYTES = 8 + 4;

    private DailyTraffic() {}

    static void measure(Mosquitto broker, Report report) {
        Map<String, Integer> perDay = Map.of(
                "set",
                COMMANDS,
                "reply",
                COMMANDS,
                "state",
                COMMANDS + EVENTS,
                "events",
                EVENTS,
                "telemetry",
                TELEMETRY);
        Map<String, Integer> sizes = new TreeMap<>();
        try (GatewayProcess gateway = new GatewayProcess("station-12")
                .broker(broker.url(), "telemetry.s = 10")
                .simulated("platform-3", Rack.CHIP, "rset.ohms = 20.1k")) {
            Rack.start(gateway, broker, 1);
            try (TimingClient caller =
                    new TimingClient(broker, gateway.topic("platform-3", "+"), gateway.topic("events"))) {
                caller.publish(gateway.topic("sim/platform-3/set"), "{\"open\":[3]}");
                caller.publish(gateway.topic("platform-3", "set"), "{\"id\":\"a1b2c3d4\",\"brightness\":40}");
                while (!sizes.keySet().containsAll(perDay.keySet())) {
                    TimingClient.Arrival arrival = caller.next();
                    sizes.put(
                            arrival.topic().replaceAll(".*/", ""),
                            FRAMING_BYTES
                                    + arrival.topic().length()
                                    + arrival.payload().length());
                }
            }
        }
        sizes.keySet().retainAll(perDay.keySet());
        int messages = perDay.values().stream().mapToInt(count -> count).sum();
        int bytes = sizes.entrySet().stream()
                .mapToInt(kind -> kind.getValue() * perDay.getOrDefault(kind.getKey(), 0))
                .sum();
        report.figure(
                "Bytes in a message", sizes.toString().replaceAll("[{}]", "").replace('=', ' '));
        report.figure("One display's day", text("%d messages, %.0f kB", messages, bytes / 1000.0));
        report.figure(
                "100,000 displays",
                text(
                        "%.0f messages and %.0f kB a second, %.1f GB a day",
                        messages * (double) FLEET / 86_400,
                        bytes * (double) FLEET / 86_400 / 1000,
                        bytes * (double) FLEET / 1e9));
    }
}
