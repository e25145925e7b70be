package io.backlight.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.TimeUnit;

/** A folder that looks like a Linux IIO light sensor, under a sky whose day takes four minutes. */
final class SimulatedDaylight {
    private static final double DAY_SECONDS = 240;
    private static final double NIGHT_LUX = 5;
    private static final double NOON_LUX = 10_000;

    private final Path folder;
    private final long start = System.nanoTime();

    private SimulatedDaylight(Path folder) {
        this.folder = folder;
    }

    /** Writes the first value, which is noon's, and another each second for as long as the program runs. */
    static void start(Path folder) throws IOException {
        SimulatedDaylight sky = new SimulatedDaylight(Files.createDirectories(folder));
        sky.write();
        Thread writer = new Thread(sky::writeEachSecond, "daylight");
        writer.setDaemon(true);
        writer.start();
    }

    private void writeEachSecond() {
        try {
            while (true) {
                TimeUnit.SECONDS.sleep(1);
                write();
            }
        } catch (IOException | InterruptedException e) {
            System.err.println("demo: the simulated light sensor has stopped: " + e);
        }
    }

    private void write() throws IOException {
        double seconds = (System.nanoTime() - start) / 1e9;
        double height = (1 + Math.cos(2 * Math.PI * seconds / DAY_SECONDS)) / 2;
        long lux = Math.round(NIGHT_LUX * Math.pow(NOON_LUX / NIGHT_LUX, height));
        Path draft = Files.writeString(folder.resolve("draft"), lux + "\n");
        Files.move(draft, folder.resolve("in_illuminance_input"), StandardCopyOption.ATOMIC_MOVE);
    }
}
