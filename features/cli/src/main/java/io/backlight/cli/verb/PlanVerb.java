package io.backlight.cli.verb;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.broker.Deadline;
import io.backlight.cli.fleet.Fleet;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.ColumnLayout;
import io.backlight.cli.output.Printer;
import io.backlight.fleet.JsonValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;

@CommandLine.Command(name = "plan", description = "Print today's changes of a display that has a schedule.")
public final class PlanVerb extends DisplayVerb {
    /** A retained message follows its subscription at once. */
    private static final Duration RETAINED_WAIT = Duration.ofSeconds(3);

    @Override
    protected void run(BrokerClient client, Printer output) throws VerbFailure {
        DisplayAddress address = Fleet.find(client, display).target();
        client.subscribe(address.topic("plan"));
        Deadline deadline = Deadline.after(RETAINED_WAIT);
        for (var next = client.next(deadline); next.isPresent(); next = client.next(deadline)) {
            JsonValue plan = next.get().json();
            if (String.join("/", next.get().levels()).equals(address.topic("plan")) && plan.isPresent()) {
                output.show(plan, describe(plan));
                return;
            }
        }
        throw new VerbFailure(
                VerbFailure.REFUSED,
                address + " announces no plan; it has no schedule, or its gateway's clock is not set");
    }

    private static List<String> describe(JsonValue plan) {
        ColumnLayout table = new ColumnLayout(List.of("TIME", "LEVEL", "OVER", "RULE"));
        for (JsonValue change : plan.get("changes").items()) {
            String level = change.get("level").text();
            String over = change.get("over").text();
            table.add(List.of(
                    change.get("carried").isTrue() ? "before" : change.get("at").text(),
                    switch (level) {
                        case "0" -> "off";
                        case "ambient" -> level;
                        default -> level + "%";
                    },
                    over.isEmpty() ? "" : over + " s",
                    change.get("rule").text()));
        }
        List<String> lines =
                new ArrayList<>(List.of("Schedule " + plan.get("schedule").text() + " on "
                        + plan.get("date").text() + " in " + plan.get("zone").text()));
        lines.addAll(table.lines());
        return lines;
    }
}
