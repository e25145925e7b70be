package io.backlight.cli.verb;

import io.backlight.api.config.Problem;
import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.fleet.Fleet;
import io.backlight.cli.fleet.Fleet.Member;
import io.backlight.cli.model.NameConverter;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.ColumnLayout;
import io.backlight.cli.output.Printer;
import io.backlight.fleet.JsonValue;
import io.backlight.fleet.survey.GatewayReader.Depth;
import io.backlight.fleet.survey.GatewayReport;
import io.backlight.fleet.survey.SurveyCoverage;
import java.util.ArrayList;
import java.util.Comparator;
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
    protected void run(BrokerClient client, Printer output) throws VerbFailure {
        Fleet fleet =
                Fleet.read(client, only, Depth.STATES, known -> !known.members().isEmpty());
        if (fleet.gateways().isEmpty()) {
            throw new VerbFailure(
                    VerbFailure.REFUSED,
                    "no gateway" + (only.isEmpty() ? "" : " " + only) + " is known under " + client.root() + "/; "
                            + (only.isEmpty() ? fleet.coverage().explanation() : "check its id, --url and --root"));
        }
        ColumnLayout table = ColumnLayout.ofStates("DISPLAY", "CHIP", "LINK");
        fleet.members().stream()
                .sorted(Comparator.comparing(ListVerb::urgency))
                .forEach(member -> table.addState(
                        member.state(),
                        member.target().toString(),
                        member.info().get("chip").text(),
                        link(member)));
        List<String> lines = new ArrayList<>(table.lines());
        fleet.gateways().forEach(gateway -> lines.addAll(remarks(gateway)));
        output.show(
                new JsonValue(fleet.gateways().stream().map(ListVerb::toJson).toList()), lines);
        if (fleet.coverage() == SurveyCoverage.ONLINE_ONLY) {
            output.note(fleet.coverage().explanation());
        }
        if (fleet.shortfall().isPresent()) {
            throw new VerbFailure(
                    VerbFailure.NO_ANSWER, "incomplete: " + fleet.shortfall().get());
        }
    }

    private static List<String> remarks(GatewayReport gateway) {
        List<String> lines = new ArrayList<>();
        if (gateway.displays().isEmpty()) {
            boolean known = gateway.info().isPresent() && GatewayReport.displayCount(gateway.info()) == 0;
            lines.add(gateway.id() + " is " + gateway.status()
                    + (known ? " and has no displays" : ", and its displays are not known"));
        }
        for (JsonValue fault : gateway.info().get("faults").items()) {
            lines.add(gateway.id() + ": " + fault.get("type").text() + " "
                    + fault.get("source").text());
        }
        for (JsonValue error : gateway.info().get("errors").items()) {
            lines.add(gateway.id() + ": "
                    + new Problem(
                            error.get("file").text(),
                            error.get("key").text(),
                            error.get("message").text()));
        }
        return lines;
    }

    /** Faults, then what cannot be told, then the rest. */
    private static int urgency(Member member) {
        if (!member.state().get("faults").items().isEmpty() || link(member).equals("unavailable")) {
            return 0;
        }
        return link(member).equals("online") ? 2 : 1;
    }

    private static String link(Member member) {
        if (!member.gateway().status().equals("online")) {
            return "stale: gateway " + member.gateway().status();
        }
        return switch (member.availability()) {
            case "online" -> "online";
            case "offline" -> "unavailable";
            default -> "unknown";
        };
    }

    private static Map<String, Object> toJson(GatewayReport gateway) {
        Map<String, Object> json = gateway.info().toMap();
        json.put("gateway", gateway.id());
        json.put("status", gateway.status());
        json.put(
                "displays",
                Fleet.members(gateway).stream().map(ListVerb::toJson).toList());
        return json;
    }

    private static Map<String, Object> toJson(Member display) {
        Map<String, Object> json = display.info().toMap();
        json.put("name", display.target().display());
        json.put("available", link(display).equals("online"));
        json.put("state", display.state().value());
        return json;
    }
}
