package io.backlight.cli.verb;

import io.backlight.api.config.Problem;
import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.fleet.Fleet;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.JsonValue;
import io.backlight.cli.model.NameConverter;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.ColumnLayout;
import io.backlight.cli.output.Printer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "list", description = "List the displays, faults first.")
public final class ListVerb extends Verb {
    @Parameters(
            arity = "0..1",
            paramLabel = "GATEWAY",
            converter = NameConverter.class,
            description = "Only those of this gateway.")
    String only = "";

    @Override
    void run(BrokerClient client, Printer output) throws VerbFailure {
        Fleet fleet = Fleet.read(client, only, known -> !known.members().isEmpty());
        if (fleet.gateways().isEmpty()) {
            throw new VerbFailure(
                    VerbFailure.REFUSED,
                    "no gateway" + (only.isEmpty() ? "" : " " + only) + " is known under " + client.root()
                            + "/; check --url and --root");
        }
        fleet.readStates();
        ColumnLayout table = ColumnLayout.ofStates("DISPLAY", "CHIP", "LINK");
        fleet.members().stream()
                .sorted(Comparator.comparing(member -> isWell(fleet, member.target())))
                .forEach(member -> table.addState(
                        fleet.state(member.target()),
                        member.target().toString(),
                        member.info().get("chip").text(),
                        link(fleet, member.target())));
        List<String> lines = new ArrayList<>(table.lines());
        for (String gateway : fleet.gateways()) {
            if (fleet.members(gateway).isEmpty()) {
                lines.add(gateway + " is " + fleet.status(gateway) + " and has no displays");
            }
            for (JsonValue error : fleet.info(gateway).get("errors").items()) {
                lines.add(gateway + ": "
                        + new Problem(
                                error.get("file").text(),
                                error.get("key").text(),
                                error.get("message").text()));
            }
        }
        output.show(
                new JsonValue(fleet.gateways().stream()
                        .map(gateway -> toJson(fleet, gateway))
                        .toList()),
                lines);
    }

    private static boolean isWell(Fleet fleet, DisplayAddress target) {
        return link(fleet, target).equals("online")
                && fleet.state(target).get("faults").items().isEmpty();
    }

    private static String link(Fleet fleet, DisplayAddress target) {
        if (!fleet.status(target.gateway()).equals("online")) {
            return "stale: gateway " + fleet.status(target.gateway());
        }
        return fleet.isAvailable(target) ? "online" : "unavailable";
    }

    private static Map<String, Object> toJson(Fleet fleet, String gateway) {
        Map<String, Object> json = new LinkedHashMap<>();
        fleet.info(gateway).members().forEach((name, member) -> json.put(name, member.value()));
        json.put("gateway", gateway);
        json.put("status", fleet.status(gateway));
        json.put(
                "displays",
                fleet.members(gateway).stream()
                        .map(member -> toJson(fleet, member))
                        .toList());
        return json;
    }

    private static Map<String, Object> toJson(Fleet fleet, Fleet.Member display) {
        Map<String, Object> json = new LinkedHashMap<>();
        display.info().members().forEach((name, member) -> json.put(name, member.value()));
        json.put("available", link(fleet, display.target()).equals("online"));
        json.put("state", fleet.state(display.target()).value());
        return json;
    }
}
