package io.backlight.cli.verb;

import io.backlight.api.Channels;
import io.backlight.api.Text;
import io.backlight.cli.broker.BrokerClient;
import io.backlight.cli.fleet.GroupDispatch;
import io.backlight.cli.model.VerbFailure;
import io.backlight.cli.output.Printer;
import io.backlight.support.json.Json;
import io.backlight.support.json.JsonException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Values go to the gateway as typed, so that it alone judges them, and refusals come in its words. */
@CommandLine.Command(name = "set", description = "Switch, dim or otherwise command a display or a group.")
public final class SetVerb extends DisplayVerb {
    @Parameters(
            index = "1..*",
            paramLabel = "VALUE",
            description =
                    "A brightness in percent, a step such as +10 or -10, on, off, toggle, auto, or a whole command in JSON.")
    List<String> values = new ArrayList<>();

    @Option(
            names = "--group",
            order = 1,
            description = "DISPLAY is a group, on all gateways; every display is in 'all'.")
    boolean group;

    @Option(
            names = "--fade",
            order = 2,
            paramLabel = "TIME",
            description = "Take this long to get there: 2, 500ms, 10min.")
    @Nullable
    String fade;

    @Option(
            names = "--for",
            order = 2,
            paramLabel = "TIME",
            description = "Hold it this long, and then go back: 600, 10min, 1h30m.")
    @Nullable
    String hold;

    @Option(
            names = "--channels",
            order = 3,
            paramLabel = "LIST",
            description = "The strings to light: 0-2, 0,1,4 or named sets.")
    @Nullable
    String channels;

    @Option(
            names = "--action",
            order = 4,
            paramLabel = "ACTION",
            description =
                    "identify (blink), retry (failed strings), clear (latched faults) or auto (back to the schedule or sensor).")
    @Nullable
    String action;

    @Override
    protected void check() throws VerbFailure {
        if (command().isEmpty()) {
            throw new VerbFailure(VerbFailure.USAGE, "nothing to set; give a brightness, on, off or an option");
        }
        if (group && !display.gateway().isEmpty()) {
            throw new VerbFailure(VerbFailure.USAGE, "a group belongs to no gateway; give its name alone");
        }
    }

    @Override
    protected void run(BrokerClient client, Printer output) throws VerbFailure {
        if (group) {
            GroupDispatch.run(client, output, display.display(), command());
        } else {
            output.reply(client.ask(resolve(client, display).topic("set"), command()));
        }
    }

    Map<String, Object> command() throws VerbFailure {
        Map<String, Object> command = new LinkedHashMap<>();
        for (String value : values) {
            for (Map.Entry<String, Object> field : fields(value).entrySet()) {
                put(command, field.getKey(), field.getValue());
            }
        }
        put(command, "transition", fade);
        put(command, "for", hold);
        put(command, "action", action);
        if (channels != null) {
            Optional<Channels> numbers = Channels.parse(channels);
            put(command, "channels", numbers.isPresent() ? numbers.get() : List.of(channels.split(",", -1)));
        }
        return command;
    }

    private static Map<String, Object> fields(String value) throws VerbFailure {
        if (value.matches("-[-\\p{L}].*")) {
            throw new VerbFailure(
                    VerbFailure.USAGE, "Unknown option: " + Text.quote(value) + "; see 'backlight set --help'");
        }
        if (!value.strip().startsWith("{")) {
            return Map.of(fieldOf(value.strip()), value);
        }
        try {
            return Json.members(Json.parse(value), "a command");
        } catch (JsonException e) {
            throw new VerbFailure(VerbFailure.USAGE, String.valueOf(e.getMessage()));
        }
    }

    private static String fieldOf(String word) {
        if (word.chars().anyMatch(Character::isDigit)) {
            return word.matches("[+\\-\u2212].*") ? "step" : "brightness";
        }
        return word.equalsIgnoreCase("auto") ? "action" : "state";
    }

    private static void put(Map<String, Object> command, String field, @Nullable Object value) throws VerbFailure {
        if (value != null && command.put(field, value) != null) {
            throw new VerbFailure(VerbFailure.USAGE, field + " is given twice; give it once");
        }
    }
}
