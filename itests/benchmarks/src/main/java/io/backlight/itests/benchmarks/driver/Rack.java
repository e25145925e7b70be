package io.backlight.itests.benchmarks.driver;

import com.fasterxml.jackson.databind.JsonNode;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.Jsons;
import io.backlight.itests.harness.product.GatewayProcess;
import io.backlight.itests.harness.server.Mosquitto;
import java.util.Random;

/** Sets up gateways whose buses each carry 64 displays behind eight muxes. */
public final class Rack {
    public static final int DISPLAYS = 64;
    public static final String CHIP = "ISL97673";
    static final String MUXES = "0x70,0x71,0x72,0x73,0x74,0x75,0x76,0x77";
    public static final String ALL = "backlight/groups/all/set";
    public static final String REPLIES = "backlight/+/display/+/reply";

    private Rack() {}

    /** The buses are {@code b0}, {@code b1} and so on, and their displays {@code b0-00} to {@code b0-77}. */
    public static GatewayProcess gateway(String id, Mosquitto broker, int buses, int clockKhz) {
        GatewayProcess gateway = new GatewayProcess(id).broker(broker.url());
        for (int bus = 0; bus < buses; bus++) {
            gateway.configure(
                    "backlight.bus.sim-b" + bus, "chip = " + CHIP, "muxes = " + MUXES, "clock.khz = " + clockKhz);
            for (int mux = 0; mux < 8; mux++) {
                String name = "b" + bus + "-" + mux;
                gateway.configure("backlight.bus.mux-" + name, "bus = b" + bus, "address = 0x7" + mux);
                for (int port = 0; port < 8; port++) {
                    gateway.configure(
                            "backlight.display-" + name + port, "bus = " + name + "." + port, "chip = " + CHIP);
                }
            }
        }
        return gateway;
    }

    /** Starts the gateway, and returns the milliseconds until so many displays are online. */
    public static double start(GatewayProcess gateway, Mosquitto broker, int displays) {
        try (TimingClient watcher = new TimingClient(broker, gateway.topic("+", "availability"))) {
            long start = System.nanoTime();
            gateway.start();
            return (watcher.await(displays, "online").nanos() - start) / 1e6;
        }
    }

    /** Times group commands that each change every display, after the first third has warmed the code. */
    public static Samples dimAll(Mosquitto broker, int displays, int rounds) {
        Samples samples = new Samples();
        Random random = new Random(1);
        try (TimingClient caller = new TimingClient(broker, REPLIES)) {
            for (int round = 0; round < rounds; round++) {
                double millis = caller.command(ALL, 10 + round % 80, displays);
                if (round >= rounds / 3) {
                    samples.add(millis);
                }
                Samples.rest(millis + random.nextInt(100));
            }
        }
        return samples;
    }

    /** The period at which the gateway says that it polls its first display. */
    public static int pollMillis(GatewayProcess gateway, Mosquitto broker) {
        try (TimingClient caller = new TimingClient(broker, gateway.topic("info"))) {
            JsonNode info = Jsons.strict(caller.await(1, "pollMs").payload());
            return info.at("/displays/0/pollMs").asInt();
        }
    }
}
