package io.backlight.itests.benchmarks.scenario;

import static io.backlight.itests.benchmarks.result.Report.text;

import io.backlight.itests.benchmarks.driver.Rack;
import io.backlight.itests.benchmarks.driver.TimingClient;
import io.backlight.itests.benchmarks.result.ProcessUsage;
import io.backlight.itests.benchmarks.result.Report;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.nio.file.Path;

/** Resident memory with 64 displays, after group commands and a burst. */
public final class Footprint {
    private Footprint() {}

    public static void measure(Mosquitto broker, Report report) {
        try (GatewayProcess gateway = Startup.primed(Rack.gateway("gw", broker, 1, 100), broker)) {
            show(report, "Resident memory, 64 displays, after load", afterLoad(gateway, broker), 64);
        }
        try (Mosquitto secure = new Mosquitto();
                GatewayProcess gateway = withEverything(secure)) {
            show(
                    report,
                    "The same with TLS, Sparkplug, Home Assistant, a schedule and a full journal",
                    afterLoad(gateway, secure),
                    80);
        }
    }

    /** Starts the broker too. */
    static GatewayProcess withEverything(Mosquitto broker) {
        GatewayProcess gateway = Rack.gateway("full", broker, 1, 100);
        String[] link = listenWithTls(broker);
        gateway.configure("backlight.mqtt-main", link[0], link[1], "homeassistant = true")
                .configure("backlight.sparkplug-main", link[0], link[1], "group = plant")
                .configure(
                        "backlight.schedule-day",
                        "groups = all",
                        "zone = Europe/Berlin",
                        "latitude = 52.52",
                        "longitude = 13.40",
                        "rule.day = sunrise -> 80 over 10m",
                        "rule.night = 22:30 -> 20");
        JournalCost.filled(Startup.primed(gateway, broker).data());
        return gateway;
    }

    private static void show(Report report, String measure, ProcessUsage usage, int targetMib) {
        report.target(
                measure,
                text("%.0f MiB (peak %.0f)", usage.residentMib(), usage.peakMib()),
                targetMib + " MiB",
                usage.residentMib() <= targetMib);
    }

    static ProcessUsage afterLoad(GatewayProcess gateway, Mosquitto broker) {
        Rack.start(gateway, broker, Rack.DISPLAYS);
        Rack.dimAll(broker, Rack.DISPLAYS, 60);
        try (TimingClient caller = new TimingClient(broker, Rack.REPLIES)) {
            for (int command = 1; command < 10_000; command++) {
                caller.publish(gateway.topic("b0-00", "set"), Integer.toString(1 + command % 98));
            }
            caller.command(gateway.topic("b0-00", "set"), 100, 10_000);
        }
        return ProcessUsage.of(gateway.process());
    }

    /** Starts the broker with a second listener, and returns the lines of configuration that lead to it. */
    private static String[] listenWithTls(Mosquitto broker) {
        Path folder = Sandbox.folder("tls");
        String key = folder.resolve("key.pem").toString();
        String certificate = folder.resolve("cert.pem").toString();
        Child.run(
                "openssl",
                "req",
                "-x509",
                "-newkey",
                "rsa:2048",
                "-nodes",
                "-subj",
                "/CN=broker",
                "-addext",
                "subjectAltName=IP:" + Sandbox.LOOPBACK,
                "-keyout",
                key,
                "-out",
                certificate);
        int port = Sandbox.freePort();
        broker.configure("listener " + port + " " + Sandbox.LOOPBACK, "keyfile " + key, "certfile " + certificate)
                .start();
        return new String[] {"url = mqtts://" + Sandbox.LOOPBACK + ":" + port, "tls.ca = " + certificate};
    }
}
