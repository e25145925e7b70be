package io.backlight.cli.verb;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.broker.Deadline;
import io.backlight.cli.fleet.Fleet;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.cli.output.Wording;
import io.backlight.fleet.JsonValue;
import io.backlight.fleet.survey.GatewayReader.Depth;
import io.backlight.fleet.survey.GatewayReport;
import io.backlight.fleet.survey.SurveyCoverage;
import io.backlight.support.json.Json;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(name = "watch", description = "Print events as they come, until Ctrl-C.")
public final class WatchVerb extends Verb {
    @Parameters(arity = "0..1", paramLabel = "DISPLAY", description = "Only those of this name, or GATEWAY/NAME.")
    @Nullable
    DisplayAddress only;

    @Option(names = "--states", order = 1, description = "Print states, availability and gateways' status too.")
    boolean states;

    @Option(names = "--count", order = 2, paramLabel = "N", description = "End after this many lines.")
    long count = Long.MAX_VALUE;

    /** The last event seen of each journal: delivery is at least once, but in order. */
    private final Map<String, Long> lastSeq = new HashMap<>();

    private long shown;

    @Override
    protected void check() throws VerbFailure {
        if (count < 1) {
            throw new VerbFailure(VerbFailure.USAGE, "--count is " + count + "; it must be 1 or more");
        }
    }

    @Override
    protected void run(BrokerClient client, Printer output) throws VerbFailure {
        DisplayAddress filter = new DisplayAddress(
                only == null || only.gateway().isEmpty() ? "+" : only.gateway(), only == null ? "+" : only.display());
        client.subscribe(filter.gateway() + "/events");
        String[] stateTopics = {filter.gateway() + "/status", filter.topic("availability"), filter.topic("state")};
        boolean wildcards = filter.gateway().equals("+");
        if (states && wildcards) {
            client.follow(stateTopics);
        } else if (states) {
            client.subscribe(stateTopics);
        }
        output.note("watching " + (only == null ? "all displays" : only));
        boolean partial = states && wildcards && !showFleet(client, output);
        while (wantsMore(output)) {
            client.next(Deadline.after(client.timeout())).ifPresent(heard -> show(heard, output));
        }
        if (partial) {
            throw new VerbFailure(VerbFailure.NO_ANSWER, "the opening states were those of a part of the fleet");
        }
    }

    private boolean wantsMore(Printer output) {
        return shown < count && !output.out().checkError();
    }

    /** Gives whether the broker gave all that it holds. What changes meanwhile waits, and is shown afterwards. */
    private boolean showFleet(BrokerClient client, Printer output) throws VerbFailure {
        Fleet fleet = Fleet.read(client, "", Depth.STATES, any -> true);
        if (fleet.shortfall().isPresent()) {
            output.note("incomplete: " + fleet.shortfall().get());
        } else if (fleet.coverage() != SurveyCoverage.COMPLETE) {
            output.note(fleet.coverage().explanation());
        }
        for (GatewayReport gateway : fleet.gateways()) {
            showText(new DisplayAddress(gateway.id(), ""), "status", gateway.status(), output);
            for (Fleet.Member member : Fleet.members(gateway)) {
                boolean wanted = only == null || only.covers(member.target());
                if (wanted && !member.availability().isEmpty()) {
                    showText(member.target(), "availability", member.availability(), output);
                }
                if (wanted && member.state().isPresent()) {
                    showState(member.target(), member.state(), output);
                }
            }
        }
        return fleet.shortfall().isEmpty();
    }

    private void show(BrokerClient.Incoming heard, Printer output) {
        List<String> levels = heard.levels();
        String leaf = levels.get(levels.size() - 1);
        switch (leaf) {
            case "events" -> showEvent(heard.json(), output);
            case "status" -> showText(new DisplayAddress(levels.get(0), ""), leaf, heard.text(), output);
            case "state" -> showState(new DisplayAddress(levels.get(0), levels.get(2)), heard.json(), output);
            default -> showText(new DisplayAddress(levels.get(0), levels.get(2)), leaf, heard.text(), output);
        }
    }

    private void showEvent(JsonValue event, Printer output) {
        if (isNew(event) && (only == null || only.covers(DisplayAddress.of(event)))) {
            output.event(event);
            shown++;
        }
    }

    private void showText(DisplayAddress from, String leaf, String text, Printer output) {
        showLine(from, leaf, text, text, output);
    }

    private void showState(DisplayAddress from, JsonValue state, Printer output) {
        showLine(
                from,
                "state",
                state.value(),
                String.join("  ", Wording.state(state)).strip(),
                output);
    }

    private void showLine(DisplayAddress from, String leaf, Object value, String words, Printer output) {
        if (!wantsMore(output)) {
            return;
        }
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("gateway", from.gateway());
        json.put("display", from.display().isEmpty() ? Json.Null.VALUE : from.display());
        json.put(leaf, value);
        output.show(new JsonValue(json), List.of(from + "  " + (words.isEmpty() ? "removed" : words)));
        shown++;
    }

    private boolean isNew(JsonValue event) {
        long seq = event.get("seq").wholeNumber().orElse(0);
        String journal =
                event.get("gateway").text() + "/" + event.get("journal").text();
        boolean later = seq > lastSeq.getOrDefault(journal, 0L);
        if (later) {
            lastSeq.put(journal, seq);
        }
        return later;
    }
}
