package io.backlight.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The demo's files. Each broker port has a folder of its own, so that several demos can run from one clone. */
record Workspace(Path top, int brokerPort) {
    private record Panel(String name, String chip, String group) {}

    private static final List<Panel> PANELS = List.of(
            new Panel("lobby", "ISL97673", "indoor"),
            new Panel("kiosk", "ISL97674", "indoor"),
            new Panel("platform", "ISL97635", "outdoor"),
            new Panel("gate", "ISL97635A", "outdoor"));

    Path folder() {
        return top.resolve(Integer.toString(brokerPort));
    }

    Path config() {
        return folder().resolve("config");
    }

    Path data() {
        return folder().resolve("data");
    }

    Path database() {
        return folder().resolve("hub/fleet.db");
    }

    Path sensor() {
        return folder().resolve("sensor");
    }

    /** Replaces what the last run left, and tells {@code ./backlight} where the broker and the hub are. */
    void prepare(String url, String hubUrl) throws IOException {
        delete(config());
        delete(data());
        delete(folder().resolve("hub"));
        Files.createDirectories(config());
        write("backlight.gateway", "id = demo");
        write("backlight.mqtt-demo", "url = " + url, "remote.config = true");
        for (Panel panel : PANELS) {
            write("backlight.bus.sim-" + panel.name(), "chip = " + panel.chip());
            write(
                    "backlight.display-" + panel.name(),
                    "bus = " + panel.name(),
                    "chip = " + panel.chip(),
                    "groups = " + panel.group(),
                    "power.on = on");
        }
        write(
                "backlight.schedule-shop",
                "displays = kiosk",
                "zone = Europe/Berlin",
                "latitude = 52.52",
                "longitude = 13.40",
                "rule.morning = sunrise-30m -> 50 over 1h",
                "rule.open = Mon-Sat 10:00 -> 90",
                "rule.sunday = Sun 12:00 -> 70",
                "rule.dusk = sunset-30m -> 40 over 45m",
                "rule.night = 23:00 -> 10");
        write(
                "backlight.ambient-roof",
                "displays = platform",
                "device = " + sensor().toAbsolutePath(),
                "curve = 0:5, 100:30, 1000:70, 10000:100");
        Files.writeString(urlFile(), url);
        Files.writeString(top.resolve("hub-url"), hubUrl);
    }

    /** Leaves the address alone if a later demo has replaced it. */
    void withdraw(String url) throws IOException {
        if (Files.exists(urlFile()) && Files.readString(urlFile()).equals(url)) {
            Files.delete(urlFile());
            Files.deleteIfExists(top.resolve("hub-url"));
        }
    }

    private Path urlFile() {
        return top.resolve("url");
    }

    private void write(String name, String... lines) throws IOException {
        Files.write(config().resolve(name + ".cfg"), List.of(lines));
    }

    private static void delete(Path tree) throws IOException {
        if (Files.exists(tree)) {
            try (Stream<Path> paths = Files.walk(tree)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }
}
