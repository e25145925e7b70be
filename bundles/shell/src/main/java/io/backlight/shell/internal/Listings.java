package io.backlight.shell.internal;

import io.backlight.api.Text;
import io.backlight.api.bus.Bus;
import io.backlight.api.config.Problem;
import io.backlight.api.display.Display;
import io.backlight.api.display.DisplayInfo;
import io.backlight.api.display.DisplayState;
import io.backlight.api.fault.FaultMonitor;
import io.backlight.support.diagnosis.DisplayDiagnosis;
import io.backlight.support.diagnosis.GatewaySnapshot;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The lists of displays, buses and problems. */
final class Listings {
    private Listings() {}

    static String displays(GatewaySnapshot snapshot) {
        TextTable table = new TextTable(
                "DISPLAY", "CHIP", "BUS", "ADDRESS", "STATE", "BRIGHTNESS", "CHANNELS", "FAULTS", "CONTROL");
        for (String name : snapshot.displayNames()) {
            snapshot.display(name)
                    .ifPresentOrElse(
                            display -> add(table, display),
                            () -> table.add(name, "", "", "", "not running", "", "", "", ""));
        }
        return table.toString();
    }

    static String buses(GatewaySnapshot snapshot) {
        TextTable table = new TextTable("BUS", "ROUTE", "DISPLAYS");
        Map<String, String> users = snapshot.displays().stream()
                .sorted(Comparator.comparing(Display::name))
                .collect(Collectors.groupingBy(
                        display -> display.info().bus(), Collectors.mapping(Display::name, Collectors.joining(", "))));
        snapshot.buses().stream()
                .sorted(Comparator.comparing(Bus::name))
                .forEach(bus ->
                        table.add(bus.name(), String.join(" > ", bus.route()), users.getOrDefault(bus.name(), "")));
        return table.toString();
    }

    static String problems(GatewaySnapshot snapshot) {
        return snapshot.problems().isEmpty()
                ? "No problems."
                : DisplayDiagnosis.lines(
                        snapshot.problems().stream().map(Problem::toString).sorted());
    }

    static String counters(GatewaySnapshot snapshot, FaultMonitor monitor) {
        TextTable table = new TextTable("DISPLAY", "ON-TIME", "STARTS", "BUS ERRORS", "UNCONFIRMED READS", "ENERGY");
        for (String name : snapshot.displayNames()) {
            monitor.counters(name)
                    .ifPresent(counters -> table.add(
                            name,
                            counters.onSeconds() + " s",
                            Long.toString(counters.starts()),
                            Long.toString(counters.busErrors()),
                            Long.toString(counters.unconfirmedReads()),
                            Optional.ofNullable(counters.energyWh())
                                    .map(energy -> Text.number(energy) + " Wh")
                                    .orElse("")));
        }
        return table.toString();
    }

    private static void add(TextTable table, Display display) {
        DisplayInfo info = display.info();
        Optional<DisplayState> state = display.state();
        table.add(
                display.name(),
                info.chip(),
                info.bus(),
                info.bus().isEmpty() ? "" : Text.hex(info.address()),
                state.map(now -> !now.available() ? "unavailable" : now.on() ? "on" : "off")
                        .orElse("starting"),
                state.map(now -> Text.number(now.brightness()) + " %").orElse(""),
                state.map(now -> now.channels().toString()).orElse(""),
                state.map(DisplayDiagnosis::faults).orElse(""),
                state.map(DisplayDiagnosis::control).orElse(""));
    }
}
