package io.backlight.itests.benchmarks.driver;

import io.backlight.api.bus.Bus;
import io.backlight.api.bus.BusException;
import io.backlight.itests.benchmarks.result.Samples;
import io.backlight.itests.harness.Child;
import io.backlight.itests.harness.Sandbox;
import io.backlight.support.lane.ThreadLane;
import io.backlight.transport.sim.Simulator;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** The least possible programs that do a part of the gateway's work. Each runs as a process of its own. */
public final class Baseline {
    public static final String COMMANDS = "bare/set";
    public static final String REPLIES = "bare/reply";

    private static final int ADDRESS = 0x2C;

    private Baseline() {}

    public static Child start(Object... arguments) {
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Baseline.class.getName());
        Arrays.stream(arguments).map(String::valueOf).forEach(builder.command()::add);
        Child child = new Child("baseline", builder);
        child.awaitLog("ready");
        return child;
    }

    public static void main(String[] arguments) throws BusException {
        switch (arguments[0]) {
            case "dim" -> dim(arguments[1]);
            case "publish" -> publish(arguments[1], arguments[2], arguments[3], Integer.parseInt(arguments[4]));
            case "poll" -> poll(Integer.parseInt(arguments[1]));
            default -> throw new IllegalArgumentException(arguments[0]);
        }
    }

    /** Writes register 0x00, reads it back and replies, all on the thread that brings the command. */
    private static void dim(String url) throws BusException {
        Bus bus = Simulator.bus("bare", Map.of("chip", "ISL97673"), ThreadLane.start("clock"));
        bus.writeByte(ADDRESS, 0x01, 0x05);
        CompletableFuture<BareClient> self = new CompletableFuture<>();
        self.complete(new BareClient(
                url,
                (topic, payload) -> self.join().publish(REPLIES, Sandbox.io(() -> {
                    int level = Integer.parseInt(payload.replaceAll("\\D", "")) * 255 / 100;
                    bus.writeByte(ADDRESS, 0x00, level);
                    return "{\"ok\":" + (bus.readByte(ADDRESS, 0x00) == level) + "}";
                }))));
        self.join().subscribe(COMMANDS);
        System.out.println("ready");
    }

    private static void publish(String url, String topic, String payload, int count) {
        BareClient peer = new BareClient(url, (from, text) -> {});
        System.out.println("ready");
        for (int sent = 0; sent < count; sent++) {
            peer.publish(topic, payload);
        }
    }

    /** Selects each of 64 ports in turn and reads its chip's status: the simulator's own cost of polling. */
    private static void poll(int periodMillis) throws BusException {
        Bus bus = Simulator.bus("bare", Map.of("chip", Rack.CHIP, "muxes", Rack.MUXES), ThreadLane.start("clock"));
        System.out.println("ready");
        while (!Thread.currentThread().isInterrupted()) {
            long start = System.nanoTime();
            for (int mux = 0x70; mux <= 0x77; mux++) {
                for (int port = 0; port < 8; port++) {
                    bus.sendByte(mux, 1 << port);
                    bus.readByte(ADDRESS, 0x02);
                }
                bus.sendByte(mux, 0);
            }
            Samples.rest(periodMillis - Samples.since(start));
        }
    }
}
