package io.backlight.cli.verb;

import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.broker.Deadline;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.cli.output.Wording;
import io.backlight.fleet.JsonValue;
import io.backlight.support.json.Json;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
        if (states) {
            client.subscribe(filter.gateway() + "/status", filter.topic("availability"), filter.topic("state"));
        }
        output.note("watching " + (only == null ? "all displays" : only));
        for (long shown = 0; shown < count && !output.out().checkError(); ) {
            Optional<BrokerClient.Incoming> next = client.next(Deadline.after(client.timeout()));
            if (next.isPresent() && show(next.get(), output)) {
                shown++;
            }
        }
    }

    private boolean show(BrokerClient.Incoming heard, Printer output) {
        List<String> levels = heard.levels();
        String leaf = levels.get(levels.size() - 1);
        if (leaf.equals("events")) {
            JsonValue event = heard.json();
            boolean wanted = isNew(event) && (only == null || only.covers(DisplayAddress.of(event)));
            if (wanted) {
                output.event(event);
            }
            return wanted;
        }
        DisplayAddress from = new DisplayAddress(levels.get(0), leaf.equals("status") ? "" : levels.get(2));
        boolean isState = leaf.equals("state");
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("gateway", from.gateway());
        json.put("display", from.display().isEmpty() ? Json.Null.VALUE : from.display());
        json.put(leaf, isState ? heard.json().value() : heard.text());
        String words = isState ? String.join("  ", Wording.state(heard.json())).strip() : heard.text();
        output.show(new JsonValue(json), List.of(from + "  " + (words.isEmpty() ? "removed" : words)));
        return true;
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
