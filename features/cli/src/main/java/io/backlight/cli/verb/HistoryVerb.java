package io.backlight.cli.verb;

import io.backlight.cli.hub.HubClient;
import io.backlight.cli.model.DisplayAddress;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.ColumnLayout;
import io.backlight.cli.output.Printer;
import io.backlight.cli.output.Wording;
import io.backlight.fleet.BrokerOptions;
import io.backlight.fleet.FromEnvironment;
import io.backlight.fleet.JsonValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The one verb that asks a hub, and needs no broker. */
@CommandLine.Command(name = "history", description = "Print the events that a hub has kept, and a display's levels.")
public final class HistoryVerb extends Subcommand {
    private static final String PAGE = "1000";

    @Parameters(arity = "0..1", paramLabel = "DISPLAY", description = "Only those of this name, or GATEWAY/NAME.")
    @Nullable
    DisplayAddress only;

    @FromEnvironment
    @Option(
            names = "--hub",
            order = 1,
            paramLabel = "URL",
            defaultValue = "http://localhost:8080",
            description = "The hub (http://localhost:8080); or set BACKLIGHT_HUB.")
    String address = "";

    @FromEnvironment
    @Option(
            names = "--hub-login-file",
            order = 2,
            paramLabel = "FILE",
            description = "A file whose first line is user:password.")
    @Nullable
    Path loginFile;

    @Option(
            names = "--since",
            order = 3,
            paramLabel = "TIME",
            description = "Such as 24h, 7d, 2026-01-31 or 2026-01-31T12:00:00Z.")
    String since = "";

    @Option(names = "--count", order = 4, paramLabel = "N", description = "The newest so many of each (100).")
    int count = 100;

    @Override
    void execute(BrokerOptions options, Printer output) throws VerbFailure {
        if (count < 1) {
            throw new VerbFailure(VerbFailure.USAGE, "--count is " + count + "; it must be 1 or more");
        }
        HubClient hub = new HubClient(address, login(), options.timeout());
        DisplayAddress filter = Objects.requireNonNullElse(only, new DisplayAddress("", ""));
        List<DisplayAddress> displays = only == null ? List.of() : matching(hub, filter);
        boolean anyEvent = showEvents(hub, filter, output);
        if (displays.size() == 1) {
            showLevels(hub, displays.get(0), output);
        } else if (displays.size() > 1) {
            output.note(displays.size() + " gateways have a display " + filter + "; for its levels name one, as in "
                    + displays.get(0));
        }
        noteWhatIsMissing(hub, displays.size() == 1 ? displays.get(0).gateway() : filter.gateway(), output);
        if (only != null && displays.isEmpty() && !anyEvent) {
            throw new VerbFailure(VerbFailure.REFUSED, "the hub knows no display " + filter);
        }
    }

    private static List<DisplayAddress> matching(HubClient hub, DisplayAddress filter) throws VerbFailure {
        List<DisplayAddress> found = new ArrayList<>();
        hub.forEachItem(
                "/api/displays",
                Map.of("gateway", filter.gateway(), "q", "/" + filter.display(), "limit", PAGE),
                item -> {
                    if (filter.covers(DisplayAddress.of(item))) {
                        found.add(DisplayAddress.of(item));
                    }
                    return true;
                });
        return found;
    }

    /** Oldest first, as {@code watch} would have printed them. */
    private boolean showEvents(HubClient hub, DisplayAddress filter, Printer output) throws VerbFailure {
        Deque<JsonValue> events = new ArrayDeque<>();
        boolean all = hub.forEachItem(
                "/api/events",
                Map.of("gateway", filter.gateway(), "display", filter.display(), "since", since, "limit", PAGE),
                event -> events.size() < count && events.offerFirst(event));
        if (!all) {
            output.note("these are the newest " + count + " events; raise --count for more");
        } else if (events.isEmpty()) {
            output.note("no events");
        }
        events.forEach(output::event);
        return !events.isEmpty();
    }

    private void showLevels(HubClient hub, DisplayAddress display, Printer output) throws VerbFailure {
        Deque<JsonValue> levels = new ArrayDeque<>();
        hub.forEachItem(
                "/api/displays/" + HubClient.encode(display.gateway()) + "/" + HubClient.encode(display.display())
                        + "/history",
                Map.of("since", since),
                level -> {
                    if (levels.size() > count) {
                        levels.removeFirst();
                    }
                    return levels.add(level);
                });
        if (levels.size() > count) {
            levels.removeFirst();
            output.note("these are the newest " + count + " levels; raise --count for more");
        }
        ColumnLayout table = new ColumnLayout(List.of("TIME", "DISPLAY", "STATE", "BRIGHTNESS", "FAULTS"));
        for (JsonValue level : levels) {
            Map<String, Object> json = level.toMap();
            json.put("gateway", display.gateway());
            json.put("display", display.display());
            output.show(new JsonValue(json), List.of());
            table.add(List.of(
                    level.get("time").text(),
                    display.toString(),
                    level.get("state").text(),
                    level.get("brightness").text() + "%",
                    Wording.faults(level)));
        }
        output.showPeople(table.lines());
    }

    private static void noteWhatIsMissing(HubClient hub, String gateway, Printer output) throws VerbFailure {
        JsonValue summary = hub.get("/api/summary", Map.of());
        if (!summary.get("complete").isTrue()) {
            output.note("the hub's view is incomplete: " + summary.get("reason").text());
        }
        JsonValue gaps = hub.get("/api/gaps", Map.of("gateway", gateway, "limit", "5"));
        for (JsonValue gap : gaps.get("items").items()) {
            output.note("a gap: " + gap.get("gateway").text() + " sent the events "
                    + gap.get("from").text() + " to " + gap.get("to").text() + ", which the hub does not have");
        }
        if (gaps.get("next").isPresent()) {
            output.note("there are more gaps; the hub's /api/gaps lists them all");
        }
    }

    private String login() throws VerbFailure {
        try {
            return loginFile == null
                    ? ""
                    : Files.readString(loginFile)
                            .replaceFirst("^\uFEFF", "")
                            .lines()
                            .filter(line -> !line.isBlank() && !line.startsWith("#"))
                            .findFirst()
                            .orElse("");
        } catch (IOException e) {
            throw new VerbFailure(
                    VerbFailure.USAGE, "--hub-login-file " + loginFile + " cannot be read; check the path");
        }
    }
}
